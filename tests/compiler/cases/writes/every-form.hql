//@ run: pass
//@ suite: check
let pilot = name -> create Pilot(name: name);
create Vessel(name: "Ada", tag: ["a", "b"], launched: date::parse("2001"), id: "ada");
create (port: Port(name: "Kiel", contact: (email: "a", contact: (email: "b"))))
  <-[docks: DocksAt]- (:Ferry & Pilot(name: "Bo", seats: 2)),
  (docks) -[:GuidedBy]-> (:Pilot(name: "Cy"));
let most = 3;
match (v: Vessel) -[d: DocksAt]-> (p)
optional match (d) -[g: GuidedBy]-> ()
where v.length > most
archive d, g
set v.length = null, p.contact.email = v.name, p.properties.metadata = "x";
match (v: Vessel) -[:DocksAt]-> (p) set p.name = max(v.name);
entities(Port) |> map(p -> if p.name == "" then archive p);
["Di", "Ed"] |> map(pilot)
