match (v: Zeppelin) return v
//~^ ERROR[resolve::type-not-found]
