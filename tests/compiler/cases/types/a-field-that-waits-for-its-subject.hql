//@ run: pass
// The call in the argument is solved first, and must leave the field alone.
let same = fn<T: #(x: ?)>(both: T) -> both;
same((x: a -> false, y: 1)).x(option::unwrap_or(Some(1), 2))
