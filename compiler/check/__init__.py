"""Types for the HIR: `checker` walks it, with `patterns` for `match` and `fields` for `a.b`."""
