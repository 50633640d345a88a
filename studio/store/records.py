"""What a file format or an edit hands to the store."""

from collections.abc import Mapping
from typing import NamedTuple

from compiler.temporal.intervals import Interval
from compiler.values.kinds import Json
from studio.errors import Place


class VersionRecord(NamedTuple):
    place: Place
    id: str
    types: tuple[str, ...]
    """Versioned URLs. With none, the record only names an entity, and adds no version."""
    ends: tuple[str, str] | None
    """A link's source and target."""
    properties: Mapping[str, Json]
    """By base URL."""
    decision: Interval
    transaction: Interval | None
    """Recorded history. None stands for the time of the write."""


class Withdrawal(NamedTuple):
    """The belief that a stored entity did not exist during an interval."""

    place: Place
    id: str
    decision: Interval
