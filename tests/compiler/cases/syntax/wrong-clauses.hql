let _a = match (a) -[]->{3,1} (b) return b;
//~^ ERROR[syntax::backward-bounds]
let _b = match (a) -[]->{,2} (b) return b;
//~^ ERROR a number of links
let _c = match (a) -[:DocksAt*1..3]-> (b) return b;
//~^ ERROR repeated after its arrow
let _d = match (a) optional (a) -[]-> (b) return b;
//~^ ERROR after `optional`
match (v: Vessel) return v order v.name
//~^ ERROR after `order`
