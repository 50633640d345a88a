//@ run: pass
//@ covers: S-STRC1, S-STRC2, S-TUP, S-LIST, S-DICT, S-CLO, S-NOM, V-VAR1, K-LIST, K-DICT
//@ covers: Q-SUB, K-SUB, Q-CONV, K-CONV
newtype Box<T> = T;
type Narrow<A> = (A, Integer);
type Wide<B> = (B, Number);
(
  (b: 1, a: 2) as (a: Number, b: Number),
  (a: 1, b: 2) as #(a: Number) as #(:),
  (1, "a") as (Number, Unknown),
  ([1] as List<Integer>) as List<Number>,
  ({"a": 1} as Dict<String, Integer>) as Dict<String, Number>,
  ((x: Number) -> 1) as fn(Integer) -> Number,
  ((f: fn(Integer) -> Null) -> 1) as fn(fn(Number) -> Null) -> Integer,
  Box(1) as Box<Number>,
  fn<T: Number>(x: Narrow<T>): Wide<T> -> x,
)
