length(list::range(0, 1000000000000)) //~ ERROR[evaluate::too-much-work]
