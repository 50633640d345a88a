match (v: Vesel) return v.name
