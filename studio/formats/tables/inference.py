"""Types for tables that come with no ontology.

An inferred type is never changed. When later files need more of it, it gets a wider version.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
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
from studio.formats.import_options import ColumnType
from studio.formats.tables.edge_lists import Ends
from studio.formats.tables.survey import Survey
from studio.formats.tables.table import NO_TYPE, SEVERAL

_LABEL_COLUMNS = ("label", "name", "title")
_TEXT = frozenset({"text"})


@dataclass
class _Column:
    title: str
    choices: set[frozenset[str]] = field(default_factory=set)
    """What each table holds in it, as names of primitive data types."""
    filled: int = 0
    is_given: bool = False


@dataclass
class _Findings:
    """What the rows of one type hold."""

    title: str
    rows: int = 0
    columns: dict[str, _Column] = field(default_factory=dict)
    """By the base URL that the property would have."""
    joins: set[tuple[str, str]] | None = None
    """Base URLs. None if it is no link."""

    def add(self, survey: Survey, name: str) -> None:
        self.rows += survey.rows[name]
        for position, title in survey.table.properties.items():
            if (profile := survey.profiles[name, position]).filled:
                column = self.columns.setdefault(local_base("property", title), _Column(title))
                types = survey.types(name, position)
                column.choices.add(frozenset("text" if t is ColumnType.DATE else t for t in types))
                column.filled += profile.filled - profile.missing * (types != {ColumnType.TEXT})
                column.is_given |= bool(survey.table.given_type(position))


def is_inferable(name: str, ontology: Ontology) -> bool:
    """False for a URL, and for the title of a type that someone has declared or designed."""
    holder = ontology.versions(local_base("entity", name))[-1:]  # it may have a new title
    is_several = SEVERAL in name and all(
        types_called(each, ontology) for each in name.split(SEVERAL)
    )
    return not ("://" in name or name == NO_TYPE or is_several) and all(
        is_inferred(url, ontology) for url in [*types_called(name, ontology), *holder]
    )


def infer_types(
    surveys: list[Survey],
    ontology: Ontology,
    stored_types: Callable[[Sequence[str]], Mapping[str, Collection[str]]],
    on_rows: Callable[[int], None],
) -> Ontology:
    """It adds to `surveys` the nodes of an edge list.

    There are none if the files have nodes of their own, or links of a declared type: a missing end
    is then more likely a mistake.
    """
    names = {name: is_inferable(name, ontology) for each in surveys for name in each.type_names}
    if not any(names.values()):
        return ontology
    ends = Ends(surveys, on_rows)
    ends.define((id_, url) for id_, urls in stored_types(ends.find()).items() for url in urls)
    if ends.has_only_links and all(names.values()):
        surveys += [Survey(table, on_rows) for table in ends.implied_nodes()]

    def bases(name: str) -> list[str]:
        if is_inferable(name, ontology):
            return [local_base("entity", name)]
        parts = [name] if types_called(name, ontology) else name.split(SEVERAL)
        return [base_url(url) for part in parts for url in types_called(part, ontology)]

    found: dict[str, _Findings] = {}
    for survey in surveys:
        for name in (each for each in survey.rows if is_inferable(each, ontology)):
            found.setdefault(bases(name)[0], _Findings(_title(name))).add(survey, name)
        survey.table.notes |= dict.fromkeys(survey.remarks())
    for name, pairs in ends.joins().items():
        if names[name] and (findings := found[bases(name)[0]]):
            joined = (
                each for source, target in pairs for each in product(bases(source), bases(target))
            )
            findings.joins = {*(findings.joins or ()), *joined}
    builder = _Builder(ontology)
    for base, findings in found.items():
        builder.entity_type(base, findings)
    return ontology.extended(builder.schemas.values())


def describe_inferred(ontology: Ontology, before: Ontology) -> Iterator[str]:
    """A line for each type that inference has added."""
    for url, closed in ontology.entity_types.items():
        if url in before.entity_types:
            continue
        columns = []
        for key, slot in closed.slots.items():
            shapes = ontology.property_types[slot_reference(slot)].one_of
            kind = " or ".join(ontology.data_types[str(s.reference)].title.lower() for s in shapes)
            optional = "" if key in closed.required else ", optional"
            columns.append(f"{ontology.property_names[key]} ({kind}{optional})")
        joins = [" to ".join(map(ontology.type_name, ends)) for ends in closed.definition.joins]
        link = f", a link from {' and '.join(joins)}" if joins else ""
        yield f"{ontology.type_name(url)}{link}: {', '.join(columns) or 'no properties'}"


class _Builder:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self.schemas: dict[str, Schema] = {}

    def entity_type(self, base: str, findings: _Findings) -> None:
        newest = self._ontology.newest.get(base)
        old = self._ontology.entity_types[newest].definition if newest else None
        slots = {key: slot_reference(slot) for key, slot in old.properties.items()} if old else {}
        for key, column in findings.columns.items():
            slots[key] = self._property_type(key, column, slots.get(key))
        always = [key for key, column in findings.columns.items() if column.filled == findings.rows]
        labels = [key for name in _LABEL_COLUMNS if (key := local_base("property", name)) in slots]
        is_link = bool(old.all_of if old else findings.joins is not None)
        document: dict[str, Json] = {
            "kind": "entityType",
            "$id": newest or f"{base}v/1",
            "type": "object",
            "title": old.title if old else findings.title,
            "description": "Inferred from the columns of a file.",
            "properties": {key: {"$ref": url} for key, url in slots.items()},
            "required": sorted(key for key in always if not old or key in old.required),
            **({"labelProperty": labels[0]} if labels else {}),
            **(
                {"allOf": [{"$ref": LINK}], "x-joins": self._joins(findings, old)}
                if is_link
                else {}
            ),
        }
        if old and read_schema(document).definition == old:
            return
        if old:
            document["$id"] = f"{base}v/{split_url(old.url)[1] + 1}"
        self._add(document)

    def _joins(self, findings: _Findings, old: EntityType | None) -> list[list[str]]:
        pairs = {
            (base_url(source), base_url(target)) for source, target in (old.joins if old else ())
        }
        pairs |= findings.joins or set()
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
        kinds = next(iter(column.choices)) if len(column.choices) == 1 else _mixed(column.choices)
        if current and not column.is_given:
            known = self._ontology.property_types[current].one_of
            earlier = frozenset(
                self._ontology.data_types[str(s.reference)].title.lower() for s in known
            )
            kinds = earlier if kinds <= earlier else _mixed({earlier, kinds})
        for url, choices in versions.items():
            if choices == _choices(kinds):
                return url
        return self._add(
            {
                "kind": "propertyType",
                "$id": f"{base}v/{len(versions) + 1}",
                "title": column.title,
                "description": "Inferred from a column of a file.",
                "oneOf": _choices(kinds),
            }
        )

    def _add(self, document: dict[str, Json]) -> str:
        schema = read_schema(document)
        self.schemas[schema.url] = schema
        return schema.url


def _mixed(choices: Collection[frozenset[str]]) -> frozenset[str]:
    """Text can hold any cell, but a list, an object or a choice came with its own types."""
    together = frozenset().union(*choices)
    is_typed = together & {"list", "object"} or any(len(each) > 1 for each in choices)
    return together if is_typed else _TEXT


def _choices(kinds: Collection[str]) -> Json:
    return [{"$ref": data_type_url(kind)} for kind in sorted(kinds)]


def _title(name: str) -> str:
    """A file called `senate-term.csv` holds `Senate Term`."""
    plain = snake_case(name) == name.replace("-", "_").replace(" ", "_") or name.isupper()
    return " ".join(word.capitalize() for word in words(name)) or name if plain else name
