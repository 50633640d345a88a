// `at` reads its value at another time, here to
// compare each rent with that of 2016.
match (p: Person) -[t: Tenancy]-> ()
where t.rent > at(decision: "2016", t.rent)
return (tenant: p.name, rent: t.rent,
        in_2016: at(decision: "2016", t.rent))
