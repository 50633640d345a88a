//@ description: a mistake of each kind, and none of them has an echo
let a = (1 + ); //~ ERROR[syntax::unexpected-token]
let b = nothing + a; //~ ERROR[resolve::variable-not-found]
let c: Intger = b; //~ ERROR[resolve::type-not-found]
let d = upper(12); //~ ERROR[type-check::type-mismatch]
let e = (x: a, y: d).z; //~ ERROR[type-check::field-not-found]
[a.f, b[1], c(2), e + e] |> map(n -> n.anything * length(d))
