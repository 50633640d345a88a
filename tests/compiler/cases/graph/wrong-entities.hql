let size = 1;
(
  (v: Vessel) -> v as Ferry, //~ ERROR[type-check::type-mismatch]
  (e: Entity) -> e.name, //~ ERROR[type-check::field-not-found] name a type that has it
  (v: Vessel) -> v.link_data.left_entity_id, //~ ERROR[type-check::unsupported-projection] option::map
  exists(match (size)), //~ ERROR[type-check::type-mismatch] bound outside the pattern
  entities(Vesel), //~ ERROR[resolve::variable-not-found] did you mean `Vessel`
  exists(true), //~ ERROR[type-check::type-mismatch] a stream starts with
  !(match (v: Vessel) return v), //~ ERROR[type-check::type-mismatch] `exists(…)`
  list::sum(match (f: Ferry) return f.seats), //~ ERROR[type-check::type-mismatch] `collect`
)
