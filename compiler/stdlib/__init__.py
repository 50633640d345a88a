"""The library. A function is one row: its signature, its doc line, its evaluation and its SQL.

function   that row
module     a set of named items
run        what a function may ask of the machine that runs it
library    the packages `kernel`, `core`, `graph` and `std`, and the prelude
"""
