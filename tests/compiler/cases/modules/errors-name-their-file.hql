(broken::half(1), broken::twice("a")) //~ ERROR[type-check::bound-constraint-violation]
//@ module: broken
let half = (n: Integer) -> n / "2"; //~ ERROR[type-check::type-mismatch]
let twice = n -> 2 * n;
