// A match is a stream. `|>` hands it on to a
// function, and `x -> …` makes a function.
let rents = home -> collect(
  match (t: Tenancy) -[:Occupancy]-> (home)
  return t.rent
);

entities(Property)
|> filter(home -> length(rents(home)) > 1)
|> map(home -> (
  home: home,
  tenants: length(rents(home)),
  total_rent: list::sum(rents(home)),
))
