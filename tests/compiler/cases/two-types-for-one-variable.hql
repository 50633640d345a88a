match (v: Vessel), (v: Port) return v.name
