//@ run: pass
//@ input: when="2019-06"
//@ input: point={"x": 1, "y": 708663653625634816123}
//@ input: maybe=null
//@ input: sure=[1, "a"]
//@ input: table=[[1, true]]
//@ input: free={"a": [1.50]}
newtype Point = (x: Number, y: Integer, z: Number | Null);
(
  input("when", Date),
  input("point", Point),
  input("maybe", Option<Null | Integer>),
  input("sure", Option<(Integer, String)>),
  input("table", Dict<Integer, Boolean>)[1],
  input("free", Unknown),
  input("guessed", _, 5) + 1,
)
