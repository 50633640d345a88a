match (f: Ferry) return f.name, f.seats
//~^ ERROR[syntax::unexpected-token]
