1 < 2 < 3
//~^ ERROR[syntax::chained-comparison]
