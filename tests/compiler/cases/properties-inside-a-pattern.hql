match (f: Ferry {name: "Anna"}) return f
