match (v) -[:DocksAt]-> (v) return v
