//@ run: pass
//@ covers: Listing 38, Listing 39, Listing 40, T-SUBS
newtype Row = List<String>;
let start = 1;
let letters = ["a", "b", "c"];
let either = if start > 0 then letters else {1: true};
(letters[start + 1], letters[-1], letters[3], {"k": 1}["k"], Row(letters)[0], either[1])
