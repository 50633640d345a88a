let double = n -> 2 * n;
let words = {"a": 1};
let numbers = {1: 1};
(
  double("a") + 1, //~ ERROR[type-check::bound-constraint-violation] an operand of `*`
  dict::has(words, 1), //~ ERROR[type-check::equality-outside-bounds]
  dict::merge(words, numbers), //~ ERROR[type-check::conflicting-equality-constraints]
  x -> (x + 1, upper(x)), //~ ERROR[type-check::unsatisfiable-upper-constraint]
  {1: "a", "b": "b"}, //~ ERROR[type-check::dict-key-type-mismatch]
)
