let _a = match (v: Vessel) where count() > 1 return v;
//~^ ERROR[type-check::misplaced-aggregate]
let _b = match (v: Vessel) return sum(count(v));
//~^ ERROR[type-check::misplaced-aggregate]
let _c = match (v: Vessel) return (n: count()) order by max(n);
//~^ ERROR[type-check::misplaced-aggregate] a field of the result
let _d = match (v: Vessel) return (outgoing(v), count());
//~^ ERROR[type-check::incomparable-key]
let _e = match (v: Vessel) return distinct v.name order by v.length;
//~^ ERROR[type-check::key-not-returned]
let _f = match (v: Vessel) return sum(v.name);
//~^ ERROR
match (v: Vessel) return v.name order by v limit "3"
//~^ ERROR a sort key
//~| ERROR a limit
