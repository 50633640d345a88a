//@ run: pass
//@ suite: jexpr
// The long ones.
let least = input("least", Number | Null, 100); // metres
entities(Vessel) |> filter(v -> v.length > least) |> map(v -> (name: v.name, first: v.tag[0]))
