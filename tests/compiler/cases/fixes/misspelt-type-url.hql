match (v: `https://example.org/vesel/`) return v
//~^ ERROR[resolve::type-not-found]
