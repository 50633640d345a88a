match (v: Vessel) where exist(match (v) -[]-> ()) return v
