"""The lines of a backup's files. docs/files.md describes them; a change needs a new `FORMAT`."""

from msgspec import Raw, Struct

FORMAT = 2
MANIFEST = "manifest.json"


class Origin(Struct, forbid_unknown_fields=True):
    author: str
    path: str


class Manifest(Struct):
    format: int
    properties: list[str] = []
    """Base URLs, in the order in which an entity shows them."""
    lines: dict[str, int] = {}
    """Of each other file."""
    origins: list[Origin] = []


class Transaction(Struct, forbid_unknown_fields=True, omit_defaults=True):
    time: str
    description: str
    author: str = ""
    reason: str = ""
    undoes: str | None = None
    has_history: bool = False


class KnownType(Struct, forbid_unknown_fields=True):
    known_from: str
    schema: Raw


class Entity(Struct, forbid_unknown_fields=True, omit_defaults=True):
    id: str
    source: str | None = None
    target: str | None = None


class Version(Struct, forbid_unknown_fields=True, omit_defaults=True):
    id: str
    types: tuple[str, ...]
    decision: tuple[str | None, str | None]
    transaction: tuple[str, str | None]
    properties: dict[str, Raw]
    """Raw, so that every digit of a number stays."""
    origin: int | None = None
    """A place in the manifest's `origins`, from 1."""


FILES: dict[type, str] = {
    Transaction: "transactions.jsonl",
    KnownType: "ontology.jsonl",
    Entity: "entities.jsonl",
    Version: "versions.jsonl",
}
