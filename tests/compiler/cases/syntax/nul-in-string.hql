"a\u0000"
//~^ ERROR[syntax::invalid-string]
