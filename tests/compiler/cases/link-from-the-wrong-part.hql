match (v) -[d: DocksAt]-> (p),
      (v) -[:GuidedBy]-> (pilot)
return pilot.name
