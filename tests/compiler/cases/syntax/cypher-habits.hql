MATCH (v: Vessel) WHERE v.name = "x" return v
//~^ ERROR[syntax::keyword-case]
//~| ERROR[syntax::keyword-case]
//~| ERROR[syntax::unexpected-token]
