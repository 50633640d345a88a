//@ pad: 1000000
//~^ ERROR[syntax::too-long]
1
