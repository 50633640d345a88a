match (f: Ferry) where f.seats == "40" return f
