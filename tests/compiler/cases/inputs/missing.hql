input("width", Number) * input("height", Number) //~ ERROR[input::missing] nor has `height`
