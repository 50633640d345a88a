match (v: Vessel) return (ports: match (p: Port) return p)
