//@ run: pass
//@ suite: hql
use std::string::{upper,lower as down};   // on its line


/* before */ type Tree<T:Number>=(value:T,children:List<Tree<T>>);
let describe=fn<T: Number>(tree: Tree<T>, loud): String->if loud then upper("a tree with many, many branches") else if length(tree.children)>0 then down("A TREE") else "a leaf";
match (v:Vessel)-[d:DocksAt]->(p),(d)-[]->(:Pilot) where (v.length??0)*(2+1)>100&&!exists(match (p)<-[]-(:Ferry))
// why
return (name:v.name, // first
port:p.name) |> collect
