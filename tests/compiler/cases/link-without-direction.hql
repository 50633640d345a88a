match (a) -[:DocksAt]- (b) return a
