match (v: Vesel), (f: Ferry) -[:DocksAt]-> (p: Pilot)
where v.name == "x" && f.nme == "y" && f.name > 1
return (a: v.anything, b: q.name)
