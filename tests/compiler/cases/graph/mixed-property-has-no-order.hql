match (v: Vessel) where v.code < 3 return v
//~^ ERROR[type-check::type-mismatch]
