"C:\path"
//~^ ERROR[syntax::invalid-string]
