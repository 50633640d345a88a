//@ run: pass
let type = "ferry";
let `+` = (a: Integer, b: Integer) -> a * b;
type Pair = (type: String, if: Integer);
(type: type, if: `+`(2, 5) + 1) as Pair
