m1::x
//@ module: m1
let x = m2::x;
//@ module: m2
let x = m3::x;
//@ module: m3
let x = m4::x;
//@ module: m4
let x = m5::x;
//@ module: m5
let x = m6::x;
//@ module: m6
let x = m7::x;
//@ module: m7
let x = m8::x;
//@ module: m8
let x = m9::x;
//@ module: m9
let x = m10::x;
//@ module: m10
let x = m11::x;
//@ module: m11
let x = m12::x;
//@ module: m12
let x = m13::x;
//@ module: m13
let x = m14::x;
//@ module: m14
let x = m15::x;
//@ module: m15
let x = m16::x;
//@ module: m16
let x = m17::x;
//@ module: m17
let x = m18::x;
//@ module: m18
let x = m19::x;
//@ module: m19
let x = m20::x;
//@ module: m20
let x = m21::x;
//@ module: m21
let x = m22::x;
//@ module: m22
let x = m23::x;
//@ module: m23
let x = m24::x;
//@ module: m24
let x = m25::x; //~ ERROR[limit::imports-too-deep]
//@ module: m25
let x = 1;
