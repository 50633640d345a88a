"""Static types: their `kinds`, the `lattice`, function `signatures`, and types of `graph` data."""
