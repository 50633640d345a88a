//@ run: pass
//@ covers: S-INTER1, S-INTER2, S-INTER3, T-INTER1, T-INTER2, T-INTER3, I-INV1, I-INV2, I-MONO
//@ covers: I-COMM, I-ASSOC, I-IDEM, I-DIST, I-TOP, I-BOT, K-INTER, K-MEET, T-PROJ
type Is<T> = Dict<T, Null>;
type A = #(a: Integer);
type B = #(b: String);
type C = #(c: Null);
let _laws = (
  (x: Is<A & B>) -> x as Is<B & A>,
  (x: Is<(A & B) & C>) -> x as Is<A & (B & C)>,
  (x: Is<A & A>) -> x as Is<A>,
  (x: Is<A & (B | C)>) -> x as Is<(A & B) | (A & C)>,
  (x: Is<A & Unknown>) -> x as Is<A>,
  (x: Is<A & Never>) -> x as Is<Never>,
);
let both = (a: 1, b: "x") as A & B;
((both as A).a, (both as B).b, (both as #(a: Number) & #(b: Unknown)).a, both.b)
