match (v: Vessel) -[:Port]-> (p) return p.name
//~^ ERROR[type-check::not-a-link]
