(name: 1, size: 2).nam
