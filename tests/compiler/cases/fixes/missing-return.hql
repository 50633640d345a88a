match (v: Vessel) -[:DocksAt]-> (p)
//~^ ERROR[type-check::missing-return]
