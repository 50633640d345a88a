match (v: Vessel return v
