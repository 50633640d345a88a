old::greeting //~ ERROR[resolve::unreadable-module] not UTF-8
//@ module: old latin-1
let greeting = "Grüß Gott";
