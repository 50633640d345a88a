match (a: Buoy), (b: Beacon) return b.colour
