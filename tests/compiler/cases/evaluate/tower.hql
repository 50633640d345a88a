9 ** 9 ** 9 //~ ERROR[evaluate::number-too-large]
