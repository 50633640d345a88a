use std::string::{upper, lower as upper}; //~ ERROR[resolve::duplicate-name]
type Two<T, T> = (T,); //~ ERROR[resolve::duplicate-name]
type Point = (x: Integer, x: Integer); //~ ERROR[resolve::duplicate-field]
(a: Integer, a: Integer) -> a //~ ERROR[resolve::duplicate-name]
