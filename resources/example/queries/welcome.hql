// Who rents from Musterwohnen AG, and where?
// Press play below, or drag the playhead.
match (tenant: Person)
        -[t: Tenancy]-> (landlord: Company),
      (t) -[:Occupancy]-> (home: Property)
where landlord.name == "Musterwohnen AG"
return (tenant: tenant.name,
        home: home.address)
