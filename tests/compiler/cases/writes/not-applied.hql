//@ suite: check
let ada = create Pilot(name: "Ada"); //~ ERROR[type-check::write-not-applied] never used
((create Pilot(name: "Bo")), count(entities(Pilot))) |> (pair -> pair.1)
//~^ ERROR[type-check::write-not-applied] only writes
