(
  input("size", Integer, "big"), //~ ERROR[type-check::type-mismatch] the default of `size`
  input("name", String),
  input("name", Integer), //~ ERROR[type-check::conflicting-input]
)
