match (v: Vesel) return v.name
//~^ ERROR[resolve::type-not-found]
