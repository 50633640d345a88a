match (v: Zeppelin) return v
