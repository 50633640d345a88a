// Conditions use == != < <= > >= && || and !.
// An optional property is null where it is
// absent, and ?? gives it a default.
match (p: Person) -[t: Tenancy]-> (landlord)
where p.birth_year >= 1980
   && (t.rent < 750 || p.occupation == "student")
return (name: p.name,
        occupation: p.occupation ?? "unknown",
        yearly_rent: t.rent * 12)
