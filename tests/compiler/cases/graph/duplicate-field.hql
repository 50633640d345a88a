(a: 1, a: 2)
//~^ ERROR[resolve::duplicate-field]
