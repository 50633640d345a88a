match (v: Vessel)
where v.lenght > 10
//~^ ERROR[type-check::field-not-found]
return v.name
