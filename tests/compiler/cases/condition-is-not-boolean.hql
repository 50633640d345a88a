match (v: Vessel) where v.name return v
