"""What the forms for an entity hold, and the edits that their text means.

What cannot be understood raises `StudioError`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from compiler.assist.descriptions import about_property
from compiler.diagnostics.wording import listing
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import Shape
from compiler.ontology.validation import Validator
from compiler.stdlib.graph.edits import Archive, Assign, Create, Edit
from compiler.temporal.axes import Axis, parse_period, parse_time, resolve_time
from compiler.temporal.instants import Instant, TimeError, clock
from compiler.temporal.intervals import Interval, IntervalSet, subtract
from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Json
from studio.engine.subgraph import NONE
from studio.engine.writing import Edits
from studio.errors import StudioError
from studio.formats.json_text import parse_storable_json
from studio.formats.tables.numerals import readings
from studio.model.scene.frame import Frame

_HINTS = {
    "string": "text",
    "number": "a number",
    "boolean": "true or false",
    "array": 'a list: ["a", "b"]',
    "object": 'an object: {"name": "a"}',
    "null": "",
}
_FORMAT_HINTS: dict[object, str] = {"date": "2024-03-31", "date-time": "2024-03-31T09:30:00Z"}


@dataclass(frozen=True)
class Subject:
    """An entity as the window shows it. One that does not exist then has its last version."""

    id: str
    label: str
    types: tuple[str, ...]
    ends: tuple[str, str] | None
    properties: Mapping[str, Json]
    during: Interval

    @classmethod
    def of(cls, frame: Frame, entity: int) -> "Subject | None":
        graph = frame.scene.graph
        version, pieces = int(frame.versions[entity]), graph.versions.pieces_of(entity)
        if not pieces:
            return None
        version = pieces[-1] if version == NONE else version
        ends = (graph.ids[graph.source[entity]], graph.ids[graph.target[entity]])
        return cls(
            graph.ids[entity],
            graph.label(entity, version),
            graph.vocabulary.catalog.type_sets[int(graph.type_sets[version])],
            ends if graph.is_link[entity] else None,
            graph.properties(version),
            graph.rectangles[Axis.DECISION].interval(version),
        )


class Field(NamedTuple):
    key: str
    name: str
    about: str
    hint: str
    kinds: frozenset[str]
    choices: tuple[str, ...]
    is_required: bool

    def value(self, text: str) -> Json:
        """None for no text. What fits no kind stays text, and the preview then says why."""
        if not (trimmed := text.strip()):
            return None
        numbers = readings(trimmed, "string" not in self.kinds) if "number" in self.kinds else {}
        if len(set(numbers.values())) > 1 and "," in trimmed:
            raise _unclear(f"`{self.name}`: write `{trimmed}` with no comma")
        if numbers:
            return next(iter(numbers.values()))
        if "boolean" in self.kinds and trimmed.lower() in ("true", "false"):
            return trimmed.lower() == "true"
        if {"[": "array", "{": "object"}.get(trimmed[0]) in self.kinds:
            try:
                return parse_storable_json(trimmed)
            except ValueError as error:
                if "string" not in self.kinds:
                    raise _unclear(f"`{self.name}`: {error}") from None
        return trimmed


def text_of(value: Json) -> str:
    return "" if value is None else value if isinstance(value, str) else dump_json(to_json(value))


def fields_of(types: Sequence[str], ontology: Ontology) -> list[Field]:
    """With those that only the newest versions of the types have. The required come first."""
    own = [ontology.entity_types[url] for url in types]
    newest = [ontology.entity_types[ontology.newest[each.lineage[0]]] for each in own]
    slots = {key: slot for each in (*own, *newest) for key, slot in each.slots.items()}
    required, validator = {key for each in own for key in each.required}, Validator(ontology)
    fields = [
        _field(key, slot, key in required, validator, ontology) for key, slot in slots.items()
    ]
    return sorted(fields, key=lambda each: not each.is_required)


def _field(
    key: str, slot: Shape, is_required: bool, validator: Validator, ontology: Ontology
) -> Field:
    kinds = validator.json_kinds(slot)
    families = map(ontology.data_type_family, validator.data_types(slot) or ())
    listed = (each.constraints.get("enum") for family in families for each in family)
    choices = next((each for each in listed if isinstance(each, list)), [])
    formats = [_FORMAT_HINTS[each] for each in validator.formats(slot) if each in _FORMAT_HINTS]
    return Field(
        key,
        ontology.property_names[key],
        about_property(key, ontology),
        " or ".join(formats or filter(None, map(_HINTS.get, sorted(kinds)))),
        kinds,
        ("true", "false") if kinds == {"boolean"} else tuple(map(text_of, choices)),
        is_required,
    )


def read_instant(text: str) -> Instant:
    try:
        return resolve_time(parse_time(text), clock())
    except TimeError as error:
        raise _unclear(str(error)) from None


def read_interval(start: str, end: str) -> IntervalSet:
    try:
        return (parse_period(start, end).resolve(clock()),)
    except TimeError as error:
        raise _unclear(str(error)) from None


def assignments(subject: Subject, texts: Mapping[Field, str], when: IntervalSet | Instant) -> Edits:
    """Of the fields whose text has been changed."""
    changed = [f for f, text in texts.items() if text != text_of(subject.properties.get(f.key))]
    if not changed:
        raise _unclear("change a value to see what that would do")
    edits = [Assign(subject.id, when, ((each.key,),), each.value(texts[each])) for each in changed]
    return Edits(f"Edit {', '.join(each.name for each in changed)} of {subject.label}", edits)


def creation(
    id_: str,
    url: str,
    title: str,
    ends: tuple[str, str] | None,
    texts: Mapping[Field, str],
    when: IntervalSet | Instant,
) -> Edits:
    if missing := [f.name for f, text in texts.items() if f.is_required and not text.strip()]:
        raise _unclear(f"fill in {listing(missing)}")
    if ends and not all(ends):
        raise _unclear("choose both ends of the link")
    values = {field.key: field.value(text) for field, text in texts.items() if text.strip()}
    return Edits(f"Add {title}", [Create(id_, when, (url,), ends, values)])


def archival(subjects: Sequence[Subject], when: IntervalSet | Instant) -> Edits:
    what = subjects[0].label if len(subjects) == 1 else f"{len(subjects):,} entities"
    return Edits(f"Archive {what}", [Archive(each.id, when) for each in subjects])


def moved_interval(subject: Subject, during: IntervalSet) -> Edits:
    """Where the version now reaches into another, it takes that one's place."""
    edits: list[Edit] = []
    if gained := subtract(during, (subject.during,)):
        edits.append(
            Create(subject.id, gained, subject.types, subject.ends, subject.properties, True)
        )
    if lost := subtract((subject.during,), during):
        edits.append(Archive(subject.id, lost))
    if not edits:
        raise _unclear("change a time to see what that would do")
    return Edits(f"Correct the interval of {subject.label}", edits)


def _unclear(message: str) -> StudioError:
    return StudioError("form::unclear", message)
