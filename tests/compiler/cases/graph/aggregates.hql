//@ run: pass
//@ suite: check
match (v: Vessel) -[d: DocksAt]-> (p)
optional match (d) -[:GuidedBy]-> (pilot)
return (
  port: p.name,
  ships: count(distinct v),
  longest: max(v.length),
  first: min(v.name),
  guided: count(pilot) / count(),
  mean: mean(v.length),
)
order by ships desc, port
limit 3
