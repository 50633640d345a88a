match (p: Port) return (p.metadata, p.id)
