match (v: ) -[:DocksAt]-> (p), (q Port)
where v.name == && true
return (a: 1, b: , c: 3)
