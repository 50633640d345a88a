"""Keys of PostgreSQL's advisory locks."""

_PREFIX = int.from_bytes(b"hashql") << 8

WRITER = _PREFIX + 1
"""Held by a writer or a migration from start to commit, so that they take turns."""

CLOCK = _PREFIX + 2
"""Held by a writer from choosing its transaction time until it commits.

A reader shares it while it reads `now`. So no write can later appear at a time before that `now`,
and an answer about the past stays the same for ever.
"""
