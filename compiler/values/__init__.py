"""Run-time values: their `kinds`, exact `numbers`, `equality`, `json` form and `display` text."""
