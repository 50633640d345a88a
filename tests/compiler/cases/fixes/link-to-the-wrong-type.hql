match (v: Vessel) -[:DocksAt]-> (p: Pilot) return p
//~^ ERROR[type-check::impossible-link]
