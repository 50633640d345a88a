match (v: Vesel), (f: Ferry) -[:DocksAt]-> (p: Pilot)
//~^ ERROR[resolve::type-not-found]
//~| ERROR[type-check::impossible-link]
where v.name == "x" && f.nme == "y" && f.name > 1
//~^ ERROR[type-check::field-not-found]
//~| ERROR[type-check::type-mismatch]
return (a: v.anything, b: q.name)
//~^ ERROR[resolve::variable-not-found]
