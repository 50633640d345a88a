// Who rented at Musterstraße 12 from
// Musterwohnen AG? The link `t` is itself the
// start of another link: a T-junction.
match (tenant: Person)
        -[t: Tenancy]-> (landlord: Company),
      (t) -[:Occupancy]-> (home: Property)
where landlord.name == "Musterwohnen AG"
   && home.address == "Musterstraße 12"
return tenant.name
