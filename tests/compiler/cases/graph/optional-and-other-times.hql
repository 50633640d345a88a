let _a = match (v: Vessel) optional match (v) -[]-> (p) return upper(p.name);
//~^ ERROR
let _b = match (f: Ferry) return at(decision: "2010", f.seats) + 1;
//~^ ERROR
let _c = match (f: Ferry) return ever(f.seats);
//~^ ERROR
match (v: Vessel) -[way]->{1,} () return way.name
//~^ ERROR
