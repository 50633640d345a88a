//@ run: pass
//@ suite: check
let name = (thing: #(name: String)) -> thing.name;
let is_docked = v -> exists(match (v) -[:DocksAt]-> ());
let seats = fn<T: #(seats: Number)>(e: Entity<T>) -> e.properties.seats;
match (f: Ferry) -[d: DocksAt]-> (p)
where is_docked(f)
return (
  name(p),
  seats(f),
  f.properties.tag,
  d.link_data.right_entity_id == p.id.entity_id,
  f.link_data,
  p.metadata.record_id.entity_id.entity_uuid,
  p.`https://example.org/metadata/`,
  f as Vessel | Port as Entity,
)
