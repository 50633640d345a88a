MATCH (v: Vessel) WHERE v.name = "x" return v
