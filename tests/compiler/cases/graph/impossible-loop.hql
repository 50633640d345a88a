match (v) -[:DocksAt]-> (v) return v
//~^ ERROR[type-check::impossible-link]
