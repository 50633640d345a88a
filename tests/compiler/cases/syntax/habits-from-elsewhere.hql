let a = x => x; //~ ERROR[syntax::unexpected-token] `->`
let b = if true { 1 } else { 2 }; //~ ERROR[syntax::unexpected-token] a choice is written
let c = not a == b; //~ ERROR[syntax::unexpected-token] `!(a == b)`
1 in [a, b, c] //~ ERROR[syntax::unexpected-token] contains
