//~ ERROR[input::undeclared] did you mean `size`
//@ input: sise=1
//@ input: size=1.5
//@ input: people=[{"name": "a"}, {"name": 2}]
//@ input: when="June"
//@ input: point={"x": 1, "z": 2}
(
  input("size", Integer), //~ ERROR[input::type-mismatch] `1.5`
  input("people", List<(name: String)>), //~ ERROR[input::type-mismatch] at `[1].name`
  input("when", Date), //~ ERROR[input::type-mismatch] a date such as
  input("point", (x: Integer)), //~ ERROR[input::type-mismatch] without the field `z`
)
