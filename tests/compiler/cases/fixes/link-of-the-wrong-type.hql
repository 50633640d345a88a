match (v: Vessel) -[:GuidedBy]-> (p: Port) return p
//~^ ERROR[type-check::impossible-link]
