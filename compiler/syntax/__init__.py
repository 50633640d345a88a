"""Front ends. Each parses into the one tree in `ast`; `hql` is the readable syntax."""
