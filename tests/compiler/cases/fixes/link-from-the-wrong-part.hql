match (v) -[d: DocksAt]-> (p),
      (v) -[:GuidedBy]-> (pilot)
//~^ ERROR[type-check::impossible-link]
return pilot.name
