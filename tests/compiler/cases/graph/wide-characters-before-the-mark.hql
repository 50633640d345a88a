match (v: Vessel) where v.name == "船🚢" && v.nme == 1 return v
//~^ ERROR[type-check::field-not-found]
