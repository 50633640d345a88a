let older = person -> (..person, age: person.age + 1); //~ ERROR[type-check::field-not-found] no field `age`
let marked = thing -> (..thing, marked: true); //~ ERROR[type-check::not-a-struct] `Integer`
let some = (a: 1) as (a: Integer, b?: String);
(
  older((aeg: 3)),
  marked(1),
  without(some, a).a, //~ ERROR[type-check::field-not-found] no field `a`
  some as #(b: String), //~ ERROR[type-check::missing-struct-field] may lack `b`
)
