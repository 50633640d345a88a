"""The JSON of the types that the studio makes itself: for an import, or in the window."""

from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias
from urllib.parse import quote

from compiler.ontology.builtin import data_type_url
from compiler.ontology.names import loose_key
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import Schema, base_url, read_schema, split_url
from compiler.values.equality import equal
from compiler.values.kinds import Json

Document: TypeAlias = dict[str, Json]
Kind: TypeAlias = Literal["data", "property", "entity"]

_ROOT = "https://hashql.invalid/types"
_SCHEMAS = "https://blockprotocol.org/types/modules/graph/0.3/schema"
DESIGNED = "x-designed"
"""Marks an entity type that someone has designed, which inference must then leave alone."""


def local_base(kind: Kind, title: str) -> str:
    return f"{_ROOT}/{kind}-type/{quote(loose_key(title), safe='', errors='replace')}/"


def is_inferred(url: str, ontology: Ontology) -> bool:
    return url.startswith(_ROOT) and DESIGNED not in ontology.schemas[url].document


def head(kind: Kind, title: str, description: str) -> Document:
    """What every type begins with. It gets its `$id` when it is added."""
    return {
        "$schema": f"{_SCHEMAS}/{kind}-type",
        "kind": f"{kind}Type",
        "title": title,
        "description": description,
    }


def references(urls: Sequence[str]) -> list[Json]:
    return [{"$ref": url} for url in urls]


def data_type(
    title: str, description: str, parent: str, constraints: Mapping[str, Json]
) -> Document:
    return {**head("data", title, description), "allOf": references([parent]), **constraints}


WHOLE_NUMBER = data_type(
    "Whole Number",
    "A number with no fraction.",
    data_type_url("number"),
    {"type": "number", "multipleOf": 1},
)
DATE = data_type(
    "Date",
    "A day, such as 2024-03-01.",
    data_type_url("text"),
    {"type": "string", "format": "date"},
)
DATE_AND_TIME = data_type(
    "Date and Time",
    "An instant, such as 2024-03-01T09:30:00Z.",
    data_type_url("text"),
    {"type": "string", "format": "date-time"},
)


class Additions:
    """Types on their way into an ontology."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self.schemas: dict[str, Schema] = {}

    def next_url(self, base: str) -> str:
        last = max((split_url(url)[1] for url in self._versions(base)), default=0)
        return f"{base}v/{last + 1}"

    def add(self, base: str, document: Mapping[str, Json]) -> str:
        """As the next version. It gives the URL."""
        url = self.next_url(base)
        self.schemas[url] = read_schema({**document, "$id": url})
        return url

    def provide(self, base: str, document: Mapping[str, Json]) -> str:
        """The URL of a version that says just this, which is added if there is none."""
        for url in reversed(self._versions(base)):
            known = self.schemas.get(url) or self._ontology.schemas.get(url)
            if known and equal(known.document, {**document, "$id": url}):
                return url
        return self.add(base, document)

    def _versions(self, base: str) -> list[str]:
        added = (url for url in self.schemas if base_url(url) == base)
        return [*self._ontology.versions(base), *added]
