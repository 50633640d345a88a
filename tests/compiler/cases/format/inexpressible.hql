//@ suite: jexpr
(`first name`: "Ada") //~ ERROR[format::inexpressible]
