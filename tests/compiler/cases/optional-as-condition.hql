match (v: Vessel) where v.afloat return v
