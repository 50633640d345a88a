//@ run: pass
//@ covers: R-UNFOLD, S-REC1, S-REC2
type Whole = (head: Integer, tail: Whole | Null);
type Any = (head: Number, tail: Any | Null);
type InPairs = (head: Integer, tail: (head: Integer, tail: InPairs | Null) | Null);
type Json = Null | Boolean | Number | String | List<Json> | Dict<String, Json>;
let two: Whole = (head: 1, tail: (head: 2, tail: null));
(two as Any, two as InPairs as Whole, [1, {"a": ["b", null]}] as Json)
