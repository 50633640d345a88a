date::of("2019-02-30") //~ ERROR[evaluate::invalid-date]
