match (v: Vessel) -[:DocksAt]-> (p)
