//@ run: pass
//@ covers: S-REFL, S-TRANS, S-TOP, S-BOT, S-INT, T-SUB, S-ANTI, V-VAR2
//@ covers: K-TOP, K-BOT, K-STR, K-INT, K-NUM, K-BOOL, K-NULL, K-STRC, K-TUP, K-CLO
type All = (Boolean, Null, String, (n: Integer), fn(Number) -> Unknown);
(
  (x: All) -> x as All,
  (x: Integer) -> x as Number as Number | String as ?,
  (x: !) -> x as All,
  // Two spellings that each fit the other are one type, even as the key of a dict.
  (x: Dict<Integer | Number, Null>) -> x as Dict<Number, Null>,
)
