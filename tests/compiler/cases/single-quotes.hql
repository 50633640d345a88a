match (v: Vessel) where v.name == 'x' return v
