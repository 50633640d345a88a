// Which houses stood empty, and when? `exists`
// may use the variables around it, and `!` turns
// the times at which it holds inside out.
match (owner) -[:Ownership]-> (home: Property)
where !exists(match () -[:Occupancy]-> (home))
return (home: home.address, owner: owner.name)
