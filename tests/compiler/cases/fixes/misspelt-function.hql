match (v: Vessel) where exist(match (v) -[]-> ()) return v
//~^ ERROR[resolve::variable-not-found]
