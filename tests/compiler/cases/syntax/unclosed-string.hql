match (v: Vessel) where v.name == "Anna
//~^ ERROR[syntax::unclosed-string]
return v
