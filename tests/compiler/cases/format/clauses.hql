//@ run: pass
//@ suite: hql
match (v:Vessel)-[]->{1,3}(p),(v)<-[way]-{0,}() optional match(p)-[]->{2}(q) where q!=v
// Each port once.
return distinct(port:p,ships:count(distinct v),links:max(length(way))) order by ships desc,links asc limit 1+2
