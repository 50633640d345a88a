match (f: Ferry {name: "Anna"}) return f
//~^ ERROR[syntax::unexpected-token]
