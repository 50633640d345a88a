type Itself = Itself; //~ ERROR[resolve::non-contractive-type]
type Partly = Partly | Integer; //~ ERROR[resolve::non-contractive-type]
type Same<T> = T;
type Disguised = Same<Disguised & Null>; //~ ERROR[resolve::non-contractive-type]
type Whole = (head: Integer, tail: Whole | Null);
type Any = (head: Number, tail: Any | Null);
(
  (list: Any) -> list as Whole, //~ ERROR[type-check::type-mismatch]
  fn<A: B, B: A>(a: A, b: B) -> a, //~ ERROR[resolve::non-contractive-type] bounded by
)
