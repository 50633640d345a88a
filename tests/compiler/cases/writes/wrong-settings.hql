//@ suite: check
match (v: Vessel) set v.name = null; //~ ERROR the property `name`
match (v: Vessel) set v.name = v.launched; //~ ERROR the property `name`
match (v: Vessel) set v.seats = 1; //~ ERROR not every `Vessel`
match (v: Vessel) set v.launched = "soon"; //~ ERROR[type-check::invalid-value]
match (v: Vessel) set v.id = "x"; //~ ERROR[type-check::fixed-field]
match (v: Vessel) set v.name.first = "x"; //~ ERROR[type-check::not-settable]
match (v: Vessel) archive v.name; //~ ERROR what is archived
let n = 1;
set n.name = "x" //~ ERROR[type-check::not-settable]
