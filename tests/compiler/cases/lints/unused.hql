//@ run: pass
use std::string::{trim, split}; //~ WARNING[lint::unused-import] `split`
use core::bits::*; //~ WARNING[lint::unused-import]
type Spare = Null; //~ WARNING[lint::unused-binding]
let _meant = 1;
let shadowed = 1; //~ WARNING[lint::unused-binding]
let shadowed = trim(" a ");
shadowed
