let _rest = 7 % 0; //~ ERROR[evaluate::division-by-zero]
1
