match (v: `https://example.org/vesel/`) return v
