// Who owned Musterstraße 21 on 1 January 2022?
// It depends on when you ask. The playhead is on
// transaction time here: drag it past February
// 2023, when the register heard of a sale.
match (owner) -[:Ownership]-> (home: Property)
where home.address == "Musterstraße 21"
return owner.name
