//@ run: pass
let name = thing -> thing.name;
let at = (items, key) -> items[key];
let earlier = (a, b) -> a < b;
let compose = (f, g) -> x -> g(f(x));
(
  name((name: "a", size: 1)),
  at({"k": 1.5}, "k"),
  earlier("a", "b"),
  compose(n -> n + 1, n -> [n])(1),
  list::fold([1, 2], [], (all, n) -> list::append(all, n / 2)),
  n -> n % 2,
  f -> !f("a"),
)
