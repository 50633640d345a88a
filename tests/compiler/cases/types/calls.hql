let span = (from: Integer, to: Integer) -> to - from;
(
  span(1), //~ ERROR[type-check::argument-count] takes 2 arguments, not 1
  span(form: 1, to: 2), //~ ERROR[type-check::unknown-label] did you mean `from`
  span(to: 1, to: 2), //~ ERROR[type-check::repeated-label]
  span(1, 2)(3), //~ ERROR[type-check::not-callable]
  length(5), //~ ERROR[type-check::type-mismatch] cannot take these arguments
  filter([1], n -> n + 1), //~ ERROR[type-check::type-mismatch]
  map([1], (a, b) -> a), //~ ERROR[type-check::function-parameter-count-mismatch]
  true & false, //~ ERROR[type-check::type-mismatch] `&&` //~ ERROR[type-check::type-mismatch]
  if 1 then 2 else 3, //~ ERROR[type-check::type-mismatch] a condition
)
