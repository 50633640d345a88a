//@ run: pass
//@ covers: Listing 41, Listing 42
(
  (use oracle::answer; let answer = 1; answer), //~ WARNING[lint::unused-import]
  (let answer = 1; use oracle::answer; answer), //~ WARNING[lint::unused-binding]
)
//@ module: oracle
let answer = 2;
