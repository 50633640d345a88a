let name = shape -> case shape { #Circle => "circle", #Square => "square" }; //~ ERROR[type-check::missing-case] `#Line(Integer)`
let greet: (fn(#Hello) -> #World) & (fn(#Good) -> #Morning) =
  word -> case word { #Hello => #World, #Good => #Morning };
(
  name(#Line(3)),
  case (true, 1 as Integer | Null) { (true, null) => 0, (false, _) => 1 }, //~ ERROR[type-check::missing-case] `(true, Integer)`
  case Ok(1) as Result<Integer, String> { Ok(n) => n }, //~ ERROR[type-check::missing-case] `Err<String>`
  case "a" { "a" => 1 }, //~ ERROR[type-check::missing-case] `String`
  greet(#Bye), //~ ERROR[type-check::no-path] `#Bye`
)
