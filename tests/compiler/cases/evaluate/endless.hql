(f -> f(f))(f -> f(f)) //~ ERROR[evaluate::too-deep]
