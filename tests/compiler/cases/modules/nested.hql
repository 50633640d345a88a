//@ run: pass
//@ description: a newtype is the same type by whichever way it is imported
use units::{Metres, twice};
use shapes::square;
(square::perimeter(Metres(value: 3)).value, twice(Metres(value: 1)), units::unit)
//@ module: units
newtype Metres = (value: Number);
let unit = "m";
let twice = (length: Metres) -> Metres(value: 2 * length.value);
let never_called = p -> p.anything;
//@ module: shapes::square
use units::*;
let perimeter = (side: Metres) -> twice(twice(side));
