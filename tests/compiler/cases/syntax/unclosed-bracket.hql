match (v: Vessel return v
//~^ ERROR[syntax::unexpected-token]
