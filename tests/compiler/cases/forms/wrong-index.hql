(
  [1]["0"], //~ ERROR[type-check::type-mismatch] an index into a list
  {"a": 1}[0], //~ ERROR[type-check::type-mismatch] a key of this dict
  (1, 2)[0], //~ ERROR[type-check::unsupported-subscript] with a dot
  [[1]][0][0], //~ ERROR[type-check::unsupported-subscript] may be absent
  [1].0, //~ ERROR[type-check::unsupported-projection] index it
)
