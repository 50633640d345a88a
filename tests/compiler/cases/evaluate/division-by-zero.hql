let share = (part: Number, whole: Number) -> part / whole; //~ ERROR[evaluate::division-by-zero]
share(1, 2) + share(1, 0)
