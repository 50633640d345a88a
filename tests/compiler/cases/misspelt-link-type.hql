match (v: Vessel) -[:DockAt]-> (p) return p.name
