match (p: Port) return p.contact.emial
