match (v: Vessel) where v.afloat return v
//~^ ERROR[type-check::union-variant-mismatch]
