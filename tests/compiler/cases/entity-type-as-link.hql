match (v: Vessel) -[:Port]-> (p) return p.name
