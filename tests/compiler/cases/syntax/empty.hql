// nothing
//~^ ERROR[syntax::empty-query]
