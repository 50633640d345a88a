match (v: Vessel) return v.seats
