match (vessel: Vessel) return vesel.name
