match (p: Port) return p.contact.emial
//~^ ERROR[type-check::field-not-found]
