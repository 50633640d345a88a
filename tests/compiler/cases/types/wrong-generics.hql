type Pair<T: Number> = (T, T);
type Idle<T> = Null; //~ ERROR[resolve::unused-generic-parameter]
type Vague<T: List<_>> = T; //~ ERROR[resolve::blank-in-bound]
let first = fn<T: Number>(pair: Pair<T>) -> pair.0;
(
  (x: Pair<String>) -> x, //~ ERROR[type-check::type-mismatch] the argument `T` of `Pair`
  (x: Pair) -> x, //~ ERROR[resolve::generic-argument-count]
  (x: Pair<T: Number>) -> x, //~ ERROR[resolve::invalid-generic-constraint]
  first(("a", "b")), //~ ERROR[type-check::type-mismatch]
  first::<String>(("a", "b")), //~ ERROR[type-check::type-mismatch] the argument `T` of `first`
  first::<Number, Number>((1, 2)), //~ ERROR[type-check::generic-argument-count]
  fn<T>(x: T) -> x + 1, //~ ERROR[type-check::type-mismatch] declare it as `T: Number`
  fn<T: Number>(x: T): T -> 1, //~ ERROR[type-check::type-mismatch] the result must be `T`
  fn<T>(x: T) -> input("y", T), //~ ERROR[type-check::generic-input]
)
