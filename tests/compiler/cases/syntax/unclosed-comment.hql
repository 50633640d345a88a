1 /* never closed
//~^ ERROR[syntax::unclosed-comment]
