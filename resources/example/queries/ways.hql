// `{2,}` is a way of two links or more. It holds
// while all its links do, and `way` is the
// shortest one.
match (p: Person) -[way]->{2,} (home: Property)
return (from: p.name, to: home.address,
        links: length(way))
