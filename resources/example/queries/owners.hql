// A type matches its subtypes: a LegalEntity is
// a Person or a Company. Arrows may point either
// way. Play to see houses being sold.
match (home: Property)
        <-[o: Ownership]- (owner: LegalEntity)
return (home: home.address,
        owner: owner.name,
        price: o.price)
