match (v: Vessel) where v.name return v
//~^ ERROR[type-check::type-mismatch]
