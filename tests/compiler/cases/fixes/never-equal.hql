//@ run: pass
//@ suite: check
match (f: Ferry) where f.seats == "40" return f
//~^ WARNING[lint::impossible-comparison]
