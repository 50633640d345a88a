match (a: Buoy), (b: Beacon) return b.colour
//~^ ERROR[resolve::ambiguous-type]
//~| ERROR[type-check::ambiguous-property]
