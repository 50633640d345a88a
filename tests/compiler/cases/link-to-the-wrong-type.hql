match (v: Vessel) -[:DocksAt]-> (p: Pilot) return p
