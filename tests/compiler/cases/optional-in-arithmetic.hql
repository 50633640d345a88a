match (v: Vessel) return v.length * 2
