//@ run: pass
let zero = 0;
(zero != 0 && 1 / zero > 0, zero == 0 || 1 / zero > 0, zero ?? 1 / zero)
