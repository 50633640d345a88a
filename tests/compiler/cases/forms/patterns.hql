let rec one = 1; //~ ERROR[resolve::recursive-value]
type Odd = {(N, #Next(N)) for (N, L): Odd}; //~ ERROR[resolve::invalid-relation]
(
  case one { n + 1 => n }, //~ ERROR[resolve::not-a-pattern]
  case (1, 2) { (a, a) => a }, //~ ERROR[resolve::duplicate-name]
  one is List<fn() -> Integer>, //~ ERROR[resolve::untestable-type] `fn() -> Integer`
  (a?: 1), //~ ERROR[resolve::type-as-value]
)
