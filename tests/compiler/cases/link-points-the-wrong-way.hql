match (p: Port) -[:DocksAt]-> (v: Vessel) return p
