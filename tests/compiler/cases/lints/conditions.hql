//@ run: pass
//@ suite: check
let limit = 3;
(
  if true then 1, //~ WARNING[lint::constant-condition]
  if limit > 2 then 1,
  if 1 == "1" then 1, //~ WARNING[lint::impossible-comparison]
  exists(match (v: Vessel) where 1 < 2 && !false), //~ WARNING[lint::constant-condition]
  exists(match (v: Vessel) where v.length > null), //~ WARNING[lint::impossible-comparison]
  exists(match (v: Vessel) where v.name != v.name), //~ WARNING[lint::impossible-comparison]
  exists(match (v: Vessel) where v.name == null), //~ WARNING[lint::impossible-comparison]
  exists(match (v: Vessel) where v.code == 1 && v.tag == [] && (v.length, 1) == (null, 1.0)),
  Some(1) == 1, //~ WARNING[lint::impossible-comparison]
  (a: 1) == (a: "1"), //~ WARNING[lint::impossible-comparison]
)
