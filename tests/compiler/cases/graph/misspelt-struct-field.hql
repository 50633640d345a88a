(name: 1, size: 2).nam
//~^ ERROR[type-check::field-not-found]
