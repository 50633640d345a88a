match (v: Vessel) return (v(1), exists, exists())
