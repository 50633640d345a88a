let a = 1 //~ ERROR[syntax::missing-semicolon]
let b = a + 1 //~ ERROR[syntax::missing-semicolon]
b * 2
