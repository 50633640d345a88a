(
  [], //~ ERROR[type-check::unconstrained-type-variable] this list's elements
  {}, //~ ERROR[type-check::unconstrained-type-variable] this dict's keys
  (x: _) -> x,
  (x: List<_>) -> x, //~ ERROR[type-check::unconstrained-type-variable] of this `_`
  (p: (_,)) -> p.0.name, //~ ERROR[type-check::unresolved-selection]
)
