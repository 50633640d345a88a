match (v: ) -[:DocksAt]-> (p), (q Port)
//~^ ERROR[syntax::unexpected-token]
//~| ERROR[syntax::unexpected-token]
where v.name == && true
//~^ ERROR[syntax::unexpected-token]
return (a: 1, b: , c: 3)
//~^ ERROR[syntax::unexpected-token]
