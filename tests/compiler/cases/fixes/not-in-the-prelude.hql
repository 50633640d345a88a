trim(" a ") //~ ERROR[resolve::variable-not-found] `string::trim`
