(
  "a" + "b", //~ ERROR[type-check::type-mismatch] string::concat
  date::now() + duration::days(1), //~ ERROR[type-check::type-mismatch] date::add
  [1].map(n -> n), //~ ERROR[type-check::unsupported-projection] |> list::map
  "a".length, //~ ERROR[type-check::unsupported-projection] |> string::length
  entities(Port).collect(), //~ ERROR[type-check::unsupported-projection] collect
  length(entities(Port)), //~ ERROR[type-check::type-mismatch] `collect`
)
