// `order by` and `limit` apply at each instant.
// Play to see who lets the most.
match (:Person) -[t: Tenancy]-> (landlord)
return (landlord: landlord.name,
        income: sum(t.rent))
order by income desc limit 3
