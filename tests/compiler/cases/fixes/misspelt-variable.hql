match (vessel: Vessel) return vesel.name
//~^ ERROR[resolve::variable-not-found]
