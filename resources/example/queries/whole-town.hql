// Every link, with its two ends. Names and types
// are optional. Click anything to inspect it.
match (from) -[link]-> (to)
return (from: from, link: link, to: to)
