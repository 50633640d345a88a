match (f: Ferry) return f.name, f.seats
