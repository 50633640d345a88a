match (v: Vessel) return v.seats
//~^ ERROR[type-check::field-not-found]
