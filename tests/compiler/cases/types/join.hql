//@ run: pass
//@ covers: J-SUB, J-FALL, J-STRC, J-TUP, J-LIST, J-DICT, J-CLO, J-NOM, J-UNION, J-INTER, T-LIST2
//@ covers: J-COMM, J-ASSOC, J-IDEM, J-ABSORB, J-DIST, J-MONO, S-JOIN1, S-JOIN2, S-JOIN3, T-DICT2
//@ description: the element type of a list is the join of its elements
let both = (a: 1, b: 2) as #(a: Integer) & #(b: Integer);
(
  sub: [1, 1.5],
  idempotent: [1, 2],
  apart: ([1, "a"], ["a", 1], [[1, "a"][0] ?? 1, true], [1, ["a", true][0] ?? true]),
  structs: ([(a: 1), (a: "x")], [(a: 1), #(a: "x")], [(a: 1), (b: 1)]),
  tuples: ([(1, "a"), ("b", 2)], [(1,), (1, 2)]),
  lists: [[1], ["a"], []],
  dicts: ([{"a": 1}, {"b": "x"}], [{"a": 1}, {1: 1}], {1: 1, 2: null}),
  closures: ([(n: Number) -> 1, (n: Integer | String) -> "a"], [() -> 1, (n: Null) -> 1]),
  newtypes: [Ok(1), Ok("a"), Err(null)],
  absorbed: [both, #(a: 1)],
  distributed: [both, null] as List<(#(a: Integer) | Null) & (#(b: Integer) | Null)>,
)
