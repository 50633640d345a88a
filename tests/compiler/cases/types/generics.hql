//@ run: pass
//@ covers: G-LOWER, G-UPPER, G-EQUAL, T-LIST1, T-DICT1
let older = fn<T: #(age: Number)>(a: T, b: T): T -> if a.age > b.age then a else b;
let widen = fn<A, B: A>(wide: A, narrow: B): List<A> -> [wide, narrow];
let boxed = fn<T>(x: T) -> (type Box = (item: T, tag: _); (item: x, tag: 1) as Box);
let nothing = [];
let table = {};
(
  older((age: 3, name: "a"), (age: 4, name: "b")).name,
  widen(1.5, 1),
  boxed("a").item,
  list::append(nothing, 1),
  dict::merge(table, {"a": 1}),
  map([1], Some),
)
