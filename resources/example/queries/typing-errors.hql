// Rents that were entered with one zero too many.
// Each row's `during` is how long the register
// believed it. Step from change to change.
match (tenant: Person) -[t: Tenancy]-> (landlord)
where t.rent > 3000
return (tenant: tenant.name, rent: t.rent)
