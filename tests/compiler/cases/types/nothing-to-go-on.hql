(
  [], //~ ERROR[type-check::unconstrained-type-variable] this list's elements
  {}, //~ ERROR[type-check::unconstrained-type-variable] this dict's keys
  x -> x, //~ ERROR[type-check::unconstrained-type-variable] of `x`
  p -> p.name, //~ ERROR[type-check::unresolved-selection]
)
