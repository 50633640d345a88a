//@ run: pass
//@ covers: S-UNION1, S-UNION2, S-UNION3, T-UNION, U-INV1, U-INV2, U-MONO, K-UNION, K-JOIN
//@ covers: U-COMM, U-ASSOC, U-IDEM, U-DIST, U-BOT, U-TOP
//@ description: the keys of a dict must be the same type, so `Is` proves an equation
type Is<T> = Dict<T, Null>;
type A = #(a: Null);
type B = #(b: Null);
type C = #(c: Null);
let _laws = (
  (x: Is<A | B>) -> x as Is<B | A>,
  (x: Is<(A | B) | C>) -> x as Is<A | (B | C)>,
  (x: Is<A | A>) -> x as Is<A>,
  (x: Is<A | (B & C)>) -> x as Is<(A | B) & (A | C)>,
  (x: Is<A | Never>) -> x as Is<A>,
  (x: Is<A | Unknown>) -> x as Is<Unknown>,
);
let take = (x: Integer | String) -> x as Number | String;
(take(1), take("a"))
