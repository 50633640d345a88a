match (v: Vessel), (v: Port) return v.name
//~^ ERROR[type-check::conflicting-types]
