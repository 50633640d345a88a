match (v: Vessel) where v.name == 'x' return v
//~^ ERROR[syntax::unexpected-token]
