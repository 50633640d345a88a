"""The lines of a backup's files. docs/files.md describes them; a change needs a new `FORMAT`."""

from msgspec import Raw, Struct

FORMAT = 1
MANIFEST = "manifest.json"


class Manifest(Struct):
    format: int
    properties: list[str] = []
    """Base URLs, in the order in which an entity shows them."""
    lines: dict[str, int] = {}
    """Of each other file."""


class Transaction(Struct, forbid_unknown_fields=True):
    time: str
    description: str


class KnownType(Struct, forbid_unknown_fields=True):
    known_from: str
    schema: Raw


class Entity(Struct, forbid_unknown_fields=True, omit_defaults=True):
    id: str
    source: str | None = None
    target: str | None = None


class Version(Struct, forbid_unknown_fields=True):
    id: str
    types: tuple[str, ...]
    decision: tuple[str | None, str | None]
    transaction: tuple[str, str | None]
    properties: dict[str, Raw]
    """Raw, so that every digit of a number stays."""


FILES: dict[type, str] = {
    Transaction: "transactions.jsonl",
    KnownType: "ontology.jsonl",
    Entity: "entities.jsonl",
    Version: "versions.jsonl",
}
