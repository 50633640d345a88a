match (a: Port), (b: Port) where a < b return a
//~^ ERROR[type-check::type-mismatch]
