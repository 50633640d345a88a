use shapse::area; //~ ERROR[resolve::module-not-found] did you mean `shapes`
use nowhere; //~ ERROR[resolve::module-not-found] `nowhere.hql` beside the query
use shapes::{upper}; //~ ERROR[resolve::item-not-found] it has `area`
use core::maths::*; //~ ERROR[resolve::item-not-found] did you mean `math`
(area(1), nowhere::x, upper("a"), add(1, 2))
//@ module: shapes
use std::string::upper;
let area = (side: Number) -> side * side;
