at(decision: "yesterday", 1) //~ ERROR[evaluate::invalid-date]
