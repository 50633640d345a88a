match (p: Port) -[:DocksAt]-> (v: Vessel) return p
//~^ ERROR[type-check::impossible-link]
