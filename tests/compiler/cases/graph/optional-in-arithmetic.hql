match (v: Vessel) return v.length * 2
//~^ ERROR[type-check::union-variant-mismatch]
