match (v: Vessel) where v.name < 3 return v
//~^ ERROR[type-check::type-mismatch]
