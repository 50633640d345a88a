//@ run: pass
case Some(1) as Option<Integer> {
  Some(_) => 1,
  Some(2) => 2, //~ WARNING[lint::unreachable-case]
  _ => 3,
}
