match (v: Vessel) -[:GuidedBy]-> (p: Port) return p
