newtype Euro = Number;
newtype Dollar = Number;
(
  1.5 as Integer, //~ ERROR[type-check::type-mismatch] `floor`
  (1 as Unknown) as Integer, //~ ERROR[type-check::type-mismatch]
  null as Never, //~ ERROR[type-check::type-mismatch]
  (1, 2) as (Integer,), //~ ERROR[type-check::tuple-length-mismatch]
  (a: 1) as (a: Integer, b: Integer), //~ ERROR[type-check::missing-struct-field]
  (a: 1, b: 2) as (a: Integer), //~ ERROR[type-check::struct-field-mismatch]
  #(a: 1) as (a: Integer), //~ ERROR[type-check::struct-field-mismatch] may have more fields
  Euro(1) as Dollar, //~ ERROR[type-check::opaque-type-name-mismatch]
  Euro(1) as Number, //~ ERROR[type-check::type-mismatch]
  (x: Integer | String) -> x as Number, //~ ERROR[type-check::union-variant-mismatch]
  (d: Dict<Integer, Null>) -> d as Dict<Number, Null>, //~ ERROR[type-check::dict-key-type-mismatch]
  ((x: Integer) -> x) as fn(Number) -> Number, //~ ERROR[type-check::type-mismatch] inside it
  (() -> 1) as fn(Null) -> Integer, //~ ERROR[type-check::function-parameter-count-mismatch]
  [1, "a"] as List<Integer> | List<String>, //~ ERROR[type-check::type-mismatch]
  None as Option<Integer>, //~ ERROR[type-check::type-mismatch] call it
)
