//@ run: pass
//@ suite: check
//@ covers: M-SUB, M-FALL, M-STRC1, M-STRC2, M-STRC3, M-TUP, M-LIST, M-DICT, M-CLO, M-NOM, M-UNION
//@ covers: M-INTER, M-COMM, M-ASSOC, M-IDEM, M-ABSORB, M-DIST, M-MONO, S-MEET1, S-MEET2, S-MEET3
//@ covers: E-STRC, E-TUP, E-NOM
//@ description: the type that is printed is simplified, so each function shows one meet
type Left = (next: Left | Integer | Null);
type Right = (next: Right | String | Null);
(
  sub: (x: Number & Integer & Number) -> 0,
  disjoint: (x: String & Integer) -> 0,
  open: (x: #(a: Number, b: Null) & #(a: Integer, c: Null)) -> 0,
  closed: ((x: (a: Number | Null) & (a: Integer | String)) -> 0, (x: (a: Null) & (b: Null)) -> 0),
  mixed: ((x: (a: Number, b: Null) & #(a: Integer)) -> 0, (x: (a: Null) & #(b: Null)) -> 0),
  tuples: ((x: (Number, Integer) & (Integer, Number)) -> 0, (x: () & (Null,)) -> 0),
  lists: (x: List<String> & List<Integer>) -> 0,
  dicts: (
    (x: Dict<String, Number | Null> & Dict<String, Integer | String>) -> 0,
    (x: Dict<Integer, Null> & Dict<Number, Null>) -> 0,
  ),
  closures: (x: (fn(Integer) -> Number) & (fn(String) -> Integer)) -> 0,
  newtypes: ((x: Ok<Number | Null> & Ok<Integer | String>) -> 0, (x: Ok<Null> & Err<Null>) -> 0),
  distributed: (x: (Integer | String | Null) & (Number | Null | Boolean)) -> 0,
  absorbed: (x: Integer & (Integer | String)) -> 0,
  kept: (x: Left & Right) -> x.next,
  empty: ((x: (a: Never)) -> 0, (x: (Null, Never)) -> 0, (x: Some<Never>) -> x as String),
)
