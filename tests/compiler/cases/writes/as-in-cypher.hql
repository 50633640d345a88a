//@ suite: check
CREATE (a: Pilot {name: "Ada"}); //~ ERROR[syntax::keyword-case] //~ ERROR write `Person(name
match (v: Vessel), (p: Port) create (v) -[]-> (p); //~ ERROR needs a type
match (v: Vessel) set v.name = "A" return v //~ ERROR a row for each change
