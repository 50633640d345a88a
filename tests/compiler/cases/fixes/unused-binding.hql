//@ run: pass
let spare = 1; //~ WARNING[lint::unused-binding]
2
