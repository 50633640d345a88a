"""Types for CSV files that come with no ontology.

An inferred type is never changed. When later files need more of it, it gets a wider version.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

from compiler.ontology.builtin import LINK, data_type_url
from compiler.ontology.documents import is_inferred, local_base
from compiler.ontology.matching import types_called
from compiler.ontology.names import snake_case, words
from compiler.ontology.ontology import Ontology
from compiler.ontology.references import slot_reference
from compiler.ontology.schemas import EntityType, Schema, base_url, read_schema, split_url
from compiler.values.kinds import Json
from studio.formats.csv_cells import evident_kind
from studio.formats.csv_table import NO_TYPE, CsvRow, CsvTable

_DATA_TYPES = {"string": "text", "number": "number", "boolean": "boolean"}
_LABEL_COLUMNS = ("label", "name", "title")


@dataclass
class _Column:
    title: str
    kinds: set[str] = field(default_factory=set)
    filled: int = 0


@dataclass
class _Survey:
    """What the rows of one type hold."""

    title: str
    rows: int = 0
    columns: dict[str, _Column] = field(default_factory=dict)
    """By the base URL that the property would have."""
    ends: set[tuple[str, str]] = field(default_factory=set)

    def add(self, table: CsvTable, row: CsvRow, keys: Mapping[int, str]) -> None:
        self.rows += 1
        if source := table.cell(row, "source"):
            self.ends.add((source, table.cell(row, "target")))
        for position, key in keys.items():
            if row.cells[position].strip():
                column = self.columns.setdefault(key, _Column(table.header[position]))
                column.filled += 1
                if "string" not in column.kinds:
                    column.kinds.add(evident_kind(row.cells[position]))


def is_inferable(name: str, ontology: Ontology) -> bool:
    """False for a URL, and for the title of a type that someone has declared or designed."""
    holder = ontology.versions(local_base("entity", name))[-1:]  # it may have a new title
    return (
        "://" not in name
        and name != NO_TYPE
        and all(is_inferred(url, ontology) for url in [*types_called(name, ontology), *holder])
    )


def infer_types(
    tables: Sequence[CsvTable], ontology: Ontology, stored_types: Mapping[str, set[str]]
) -> Ontology:
    """`stored_types` gives the types of those ends of links that are in the workspace already."""
    surveys: dict[str, _Survey] = {}
    bases: dict[str, list[str]] = {}
    types_by_id = defaultdict(
        set, {id_: {*map(base_url, urls)} for id_, urls in stored_types.items()}
    )
    for table in tables:
        keys = {at: local_base("property", table.header[at]) for at in table.property_columns}
        for row in table.rows:
            if (name := table.type_name(row)) not in bases:
                bases[name] = [*map(base_url, types_called(name, ontology))]
                if is_inferable(name, ontology):
                    bases[name] = [local_base("entity", name)]
                    surveys.setdefault(bases[name][0], _Survey(_title(name)))
            types_by_id[table.cell(row, "id")].update(bases[name])
            if bases[name] and (survey := surveys.get(bases[name][0])):
                survey.add(table, row, keys)
    builder = _Builder(ontology, types_by_id)
    for base, survey in surveys.items():
        builder.entity_type(base, survey)
    return ontology.extended(builder.schemas.values())


def describe_inferred(ontology: Ontology, before: Ontology) -> Iterator[str]:
    """A line for each type that inference has added."""
    for url, closed in ontology.entity_types.items():
        if url in before.entity_types:
            continue
        columns = []
        for key, slot in closed.slots.items():
            [shape] = ontology.property_types[slot_reference(slot)].one_of
            kind = ontology.data_types[str(shape.reference)].title.lower()
            optional = "" if key in closed.required else ", optional"
            columns.append(f"{ontology.property_names[key]} ({kind}{optional})")
        joins = [" to ".join(map(ontology.type_name, ends)) for ends in closed.definition.joins]
        link = f", a link from {' and '.join(joins)}" if joins else ""
        yield f"{ontology.type_name(url)}{link}: {', '.join(columns) or 'no properties'}"


class _Builder:
    def __init__(self, ontology: Ontology, types_by_id: Mapping[str, set[str]]) -> None:
        self._ontology = ontology
        self._types_by_id = types_by_id
        self.schemas: dict[str, Schema] = {}

    def entity_type(self, base: str, survey: _Survey) -> None:
        newest = self._ontology.newest.get(base)
        old = self._ontology.entity_types[newest].definition if newest else None
        slots = {key: slot_reference(slot) for key, slot in old.properties.items()} if old else {}
        for key, column in survey.columns.items():
            slots[key] = self._property_type(key, column, slots.get(key))
        always = [key for key, column in survey.columns.items() if column.filled == survey.rows]
        labels = [key for name in _LABEL_COLUMNS if (key := local_base("property", name)) in slots]
        is_link = bool(old.all_of if old else survey.ends)
        document: dict[str, Json] = {
            "kind": "entityType",
            "$id": newest or f"{base}v/1",
            "type": "object",
            "title": old.title if old else survey.title,
            "description": "Inferred from the columns of a file.",
            "properties": {key: {"$ref": url} for key, url in slots.items()},
            "required": sorted(key for key in always if not old or key in old.required),
            **({"labelProperty": labels[0]} if labels else {}),
            **({"allOf": [{"$ref": LINK}], "x-joins": self._joins(survey, old)} if is_link else {}),
        }
        if old and read_schema(document).definition == old:
            return
        if old:
            document["$id"] = f"{base}v/{split_url(old.url)[1] + 1}"
        self._add(document)

    def _joins(self, survey: _Survey, old: EntityType | None) -> list[list[str]]:
        known = self._types_by_id
        pairs = (
            {(base_url(source), base_url(target)) for source, target in old.joins} if old else set()
        )
        for source, target in survey.ends:
            pairs.update(product(known.get(source, ()), known.get(target, ())))
        # A join holds for every version of its ends, so naming the first keeps it the same.
        first = {base_url(url): url for url in reversed(self._ontology.entity_types)}
        return [[first.get(base, f"{base}v/1") for base in pair] for pair in sorted(pairs)]

    def _property_type(self, base: str, column: _Column, current: str | None) -> str:
        """A version of the property that fits the column: the current one, if that does."""
        versions = {
            url: schema.document["oneOf"]
            for url, schema in (self._ontology.schemas | self.schemas).items()
            if base_url(url) == base
        }
        kind = next(iter(column.kinds)) if len(column.kinds) == 1 else "string"
        if current and versions[current] != _choices(kind):
            kind = "string"
        for url, choices in versions.items():
            if choices == _choices(kind):
                return url
        return self._add(
            {
                "kind": "propertyType",
                "$id": f"{base}v/{len(versions) + 1}",
                "title": column.title,
                "description": "Inferred from a column of a file.",
                "oneOf": _choices(kind),
            }
        )

    def _add(self, document: dict[str, Json]) -> str:
        schema = read_schema(document)
        self.schemas[schema.url] = schema
        return schema.url


def _choices(kind: str) -> Json:
    return [{"$ref": data_type_url(_DATA_TYPES[kind])}]


def _title(name: str) -> str:
    """A file called `senate-term.csv` holds `Senate Term`."""
    plain = snake_case(name) == name.replace("-", "_").replace(" ", "_") or name.isupper()
    return " ".join(word.capitalize() for word in words(name)) or name if plain else name
