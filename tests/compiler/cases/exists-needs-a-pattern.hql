match (v: Vessel) where exists(v.length) return v
