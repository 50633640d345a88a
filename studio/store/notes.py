"""What the log says of a transaction."""

import getpass
import os
import re
from dataclasses import dataclass

import psycopg

from compiler.temporal.instants import Instant
from studio.store.store import Location, Server

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_MOST_CHARACTERS = 10_000


@dataclass(frozen=True)
class Note:
    description: str
    """What was done."""
    reason: str = ""
    """Why, in the user's words."""
    undoes: Instant | None = None
    has_history: bool = False
    """Whether it brings versions with transaction times of their own."""

    def __post_init__(self) -> None:
        description = storable(self.description)
        if len(description) > _MOST_CHARACTERS:
            description = f"{description[:_MOST_CHARACTERS]}…"
        vars(self).update(description=description, reason=storable(self.reason.strip()))


def storable(text: str) -> str:
    """PostgreSQL's text has no NUL, and a command line can hold bytes that are no characters."""
    return _UNSTORABLE.sub("\ufffd", text)


def author_at(location: Location, connection: psycopg.Connection) -> str:
    """On a team's server it includes the role, which is the part that the server has checked."""
    name, role = os.environ.get("HASHQL_AUTHOR", "").strip() or _user(), connection.info.user
    return storable(
        f"{name} (as {role})" if isinstance(location, Server) and role != name else name
    )


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"  # as in a container whose user has no name
