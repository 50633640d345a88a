use first::one;
one
//@ module: first
let one = second::two - 1;
//@ module: second
use first::one; //~ ERROR[resolve::import-cycle] `first` imports `second` imports `first`
let two = one + 1;
