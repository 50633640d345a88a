let count = 1;
(
  Integer, //~ ERROR[resolve::variable-not-found] is a type, and a value is needed
  1 as count, //~ ERROR[resolve::type-not-found] is a value, and a type is needed
)
