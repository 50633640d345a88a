match (a) -[:DocksAt]- (b) return a
//~^ ERROR[syntax::link-direction]
