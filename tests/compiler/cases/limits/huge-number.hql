1e9999999 //~ ERROR[syntax::number-too-large]
