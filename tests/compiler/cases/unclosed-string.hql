match (v: Vessel) where v.name == "Anna
return v
