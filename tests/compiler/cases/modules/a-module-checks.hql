//@ run: pass
//@ suite: check
let is_long = (v: Vessel) -> v.length > 100;
let name = thing -> thing.name;
