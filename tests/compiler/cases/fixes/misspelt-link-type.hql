match (v: Vessel) -[:DockAt]-> (p) return p.name
//~^ ERROR[resolve::type-not-found]
