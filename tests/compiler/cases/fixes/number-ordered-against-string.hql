match (v: Vessel) where v.length >= "12.5" return v
//~^ ERROR[type-check::type-mismatch]
