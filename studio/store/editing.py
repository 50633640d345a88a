"""Turns edits into the versions and withdrawals that they mean, given what is believed now."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from compiler.diagnostics.wording import printable, shortened
from compiler.ontology.matching import with_urls
from compiler.ontology.schemas import Shape, base_url
from compiler.stdlib.graph.edits import Archive, Assign, Create, Edit
from compiler.temporal.instants import FOREVER, Instant, format_instant, is_finite
from compiler.temporal.intervals import Interval, IntervalSet
from compiler.values.equality import equal
from compiler.values.kinds import Json
from studio.errors import Place, Problem, RefusedError
from studio.store.notes import Note
from studio.store.record_checks import unstorable
from studio.store.records import VersionRecord, Withdrawal, batches_of
from studio.store.writer import Writer, Written

_BELIEVED = """
    SELECT own.name, source.name, target.name, decision_time, type_set, properties
    FROM unnest(%s::text[]) AS wanted (name) JOIN hashql.entities AS own USING (name)
    LEFT JOIN hashql.entities AS source ON source.id = own.source
    LEFT JOIN hashql.entities AS target ON target.id = own.target
    JOIN hashql.versions ON entity = own.id AND upper_inf(transaction_time)
    ORDER BY decision_time"""


class EditsRefusedError(RefusedError):
    def __init__(self, blamed: Sequence[tuple[Edit, Problem]]) -> None:
        super().__init__([problem for _, problem in blamed])
        self.blamed = blamed


class _Content(NamedTuple):
    types: tuple[str, ...]
    ends: tuple[str, str] | None
    properties: Mapping[str, Json]


class _ConflictError(Exception):
    def __init__(self, edit: Edit, cause: str) -> None:
        self.edit, self.cause = edit, cause


def write_edits(writer: Writer, edits: Sequence[Edit], note: Note) -> Written:
    return _Editing(writer, edits).write(note)


class _Editing:
    def __init__(self, writer: Writer, edits: Sequence[Edit]) -> None:
        self._writer, self._vocabulary, self._ontology = writer, writer.vocabulary, writer.ontology
        self._edits: dict[str, list[Edit]] = defaultdict(list)
        for edit in edits:
            self._edits[edit.id].append(edit)
        self._believed: dict[str, list[tuple[Interval, _Content]]] = defaultdict(list)
        self._owners: dict[Place, str] = {}

    def write(self, note: Note) -> Written:
        self._read_beliefs()
        records, withdrawals, blamed = (
            list[VersionRecord](),
            list[Withdrawal](),
            list[tuple[Edit, Problem]](),
        )
        for id_, edits in self._edits.items():
            self._owners[place := self._place(id_)] = id_
            try:
                for during, content in _joined(self._changed(self._believed[id_], edits)):
                    if content:
                        records.append(VersionRecord(place, id_, *content, during, None))
                    else:
                        withdrawals.append(Withdrawal(place, id_, during))
            except _ConflictError as error:
                blamed.append((error.edit, Problem(place, error.cause)))
        if blamed:
            raise EditsRefusedError(blamed)
        try:
            return self._writer.write(
                self._ontology, batches_of(records), note, withdrawals=withdrawals
            )
        except RefusedError as error:
            raise EditsRefusedError(list(map(self._blame, error.problems))) from None

    def _read_beliefs(self) -> None:
        vocabulary, ids = self._vocabulary, [each for each in self._edits if not unstorable(each)]
        rows = self._writer.connection.execute(_BELIEVED, [ids], binary=True)
        for name, source, target, during, type_set, stored in rows:
            ends = None if source is None else (source, target)
            content = _Content(
                vocabulary.catalog.type_sets[type_set], ends, vocabulary.properties(stored)
            )
            self._believed[name].append((during, content))

    def _place(self, id_: str) -> Place:
        """Its type and its label, or failing that its id."""
        created = (each for each in self._edits[id_] if isinstance(each, Create))
        known = [content for _, content in self._believed[id_][-1:]]
        if not (first := next(iter(known), None) or next(created, None)):
            return Place(f"`{printable(id_)}`")
        closed = self._ontology.entity_types[first.types[0]]
        label = first.properties.get(closed.label_property or "", id_ if known else "")
        text = f"{'new ' * (not known)}{closed.definition.title} {f'`{label}`' * bool(label)}"
        return Place(printable(shortened(text.strip(), 100)))

    def _blame(self, problem: Problem) -> tuple[Edit, Problem]:
        edits, names = self._edits[self._owners[problem.place]], self._ontology.property_names
        setting = (
            each
            for each in edits
            if isinstance(each, Assign) and problem.column in map(names.get, each.path[0])
        )
        cause = f"`{problem.column}`: {problem.cause}" if problem.column else problem.cause
        return next(setting, edits[0]), Problem(problem.place, cause)

    def _changed(
        self, believed: Sequence[tuple[Interval, _Content]], edits: Sequence[Edit]
    ) -> Iterator[tuple[Interval, _Content | None]]:
        """The new content, in each piece of time that some edit reaches."""
        changes = sorted({bound for during, _ in _joined(iter(believed)) for bound in during})
        portions = [_portion(edit.when, changes) for edit in edits]
        bounds = sorted(
            {*changes, *(b for portion in portions for piece in portion for b in piece)}
        )

        def starts(piece: Interval) -> list[Instant]:
            return bounds[bisect_left(bounds, piece.start) : bisect_left(bounds, piece.end)]

        before = {start: content for during, content in believed for start in starts(during)}
        reaching: dict[Instant, list[Edit]] = defaultdict(list)
        for edit, portion in zip(edits, portions, strict=True):
            own = [start for piece in portion for start in starts(piece)]
            if not isinstance(edit, Create) and before.keys().isdisjoint(own):
                raise _ConflictError(edit, f"it does not exist {_during(portion[0])}")
            for start in own:
                reaching[start].append(edit)
        for piece in map(Interval._make, pairwise(bounds)):
            if own_edits := reaching.get(piece.start):
                yield piece, self._edited(before.get(piece.start), own_edits, piece)

    def _edited(
        self, content: _Content | None, edits: Sequence[Edit], piece: Interval
    ) -> _Content | None:
        assigned: dict[tuple[tuple[str, ...], ...], Json] = {}
        for edit in edits:
            if isinstance(edit, Create):
                if content and not edit.replaces:
                    raise _ConflictError(edit, f"the id `{edit.id}` is taken {_during(piece)}")
                content = self._created(edit)
            elif isinstance(edit, Assign) and content:
                if not equal(assigned.setdefault(edit.path, edit.value), edit.value):
                    name = self._ontology.property_names[edit.path[-1][0]]
                    raise _ConflictError(edit, f"`{name}` is set to two different values")
                content = self._assigned(content, edit)
        return None if any(isinstance(each, Archive) for each in edits) else content

    def _slots(self, types: Sequence[str]) -> dict[str, Shape]:
        closed = (self._ontology.entity_types[url] for url in types)
        return {key: slot for each in closed for key, slot in each.slots.items()}

    def _created(self, edit: Create) -> _Content:
        if cause := unstorable([edit.id, edit.properties]) or "the id is empty" * (not edit.id):
            raise _ConflictError(edit, cause)
        slots = self._slots(edit.types)
        properties = {
            key: with_urls(value, slots[key], self._ontology) if key in slots else value
            for key, value in edit.properties.items()
        }
        return _Content(tuple(sorted(edit.types)), edit.ends, properties)

    def _assigned(self, content: _Content, edit: Assign) -> _Content:
        """An entity moves to the newest version of its type if only that takes the value."""
        if cause := unstorable(edit.value):
            raise _ConflictError(edit, cause)
        newest = tuple(sorted(self._ontology.newest[base_url(url)] for url in content.types))
        attempts = []
        for types in (content.types, newest):
            slots, properties = self._slots(types), dict(content.properties)
            key = next((url for url in edit.path[0] if url in slots), edit.path[0][0])
            value = _replaced(properties.pop(key, None), edit.path[1:], edit.value)
            if value is not None:
                properties[key] = (
                    with_urls(value, slots[key], self._ontology) if key in slots else value
                )
            attempts.append(_Content(types, content.ends, properties))
            if value is None or (
                key in slots and not self._vocabulary.validator.check(slots[key], properties[key])
            ):
                return attempts[-1]
        return attempts[-1]


def _replaced(whole: Json, path: Sequence[tuple[str, ...]], value: Json) -> Json:
    if not path:
        return value
    members = dict(whole) if isinstance(whole, dict) else {}
    key = next((url for url in path[0] if url in members), path[0][0])
    if (member := _replaced(members.pop(key, None), path[1:], value)) is not None:
        return members | {key: member}
    return members if isinstance(whole, dict) else whole


def _portion(when: IntervalSet | Instant, changes: Sequence[Instant]) -> IntervalSet:
    if isinstance(when, tuple):
        return when
    return (Interval(when, next((each for each in changes if each > when), FOREVER)),)


def _joined(
    pieces: Iterator[tuple[Interval, _Content | None]],
) -> list[tuple[Interval, _Content | None]]:
    """Neighbours that say the same are one."""
    joined: list[tuple[Interval, _Content | None]] = []
    for during, content in pieces:
        if joined and joined[-1][0].end == during.start and _is_same(joined[-1][1], content):
            during = Interval(joined.pop()[0].start, during.end)
        joined.append((during, content))
    return joined


def _is_same(one: _Content | None, other: _Content | None) -> bool:
    if one is None or other is None:
        return one is other
    return one[:2] == other[:2] and equal(dict(one.properties), dict(other.properties))


def _during(piece: Interval) -> str:
    return f"at {format_instant(piece.start)}" if is_finite(piece.start) else "at that time"
