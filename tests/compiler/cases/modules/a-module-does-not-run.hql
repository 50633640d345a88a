let one = 1; //~ ERROR[type-check::missing-result]
