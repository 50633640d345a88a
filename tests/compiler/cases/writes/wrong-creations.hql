//@ suite: check
create Vessel(nam: "Ada"); //~ ERROR[type-check::field-not-found] did you mean `name`
create Ferry(name: "Ada"); //~ ERROR[type-check::missing-property] requires `seats`
create Vessel(name: 1); //~ ERROR the property `name`
create Vessel(name: null); //~ ERROR the property `name`
create Vessel(name: "A", length: -1); //~ ERROR[type-check::invalid-value] `length`
create Vessel(name: "A", tag: ["a", 2]); //~ ERROR the property `tag`
create Vessel(name: "A", name: "B"); //~ ERROR `name`
create Vessel(name: "A", id: 7); //~ ERROR an id
create Port(name: "A", contact: (contact: (email: "x"))); //~ ERROR requires `email`
create Beacon(colour: "red"); //~ ERROR[type-check::ambiguous-property]
create Vesel(name: "A"); //~ ERROR did you mean `Vessel`
create DocksAt; //~ ERROR[type-check::link-without-ends]
match (v: Vessel), (p: Port) create (p) -[:DocksAt]-> (v); //~ ERROR[type-check::impossible-link]
match (v: Vessel), (p: Port) create (v) -[:Pilot(name: "A")]-> (p); //~ ERROR[type-check::not-a-link]
match (v: Vessel) create (v) -[:DocksAt]-> (p); //~ ERROR `p`
match (v: Vessel) create (v) -[:DocksAt]-> (Port); //~ ERROR[resolve::not-a-variable]
match (v: Vessel) create (v: Vessel(name: "A")) //~ ERROR[resolve::name-taken]
