"""The edits that the rows of a program that writes come to."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from compiler.stdlib.graph.edits import Archive, Assign, Create, Edit, new_id
from compiler.stdlib.graph.writes import WRITE, End, Recipe
from compiler.temporal.axes import Axes
from compiler.temporal.instants import Instant
from compiler.temporal.intervals import Interval, IntervalSet, clip, coalesce
from compiler.values.json import to_json
from compiler.values.kinds import Json, Properties, StructValue, Value, Wrapped, members
from compiler.vm.pieces import Row


@dataclass
class _Birth:
    """The entities that one write makes. Its rows at other times give them further versions."""

    during: IntervalSet = ()
    ids: dict[int, str] = field(default_factory=lambda: defaultdict(new_id))


def edits_of(rows: Iterable[Row], axes: Axes) -> Iterator[Edit]:
    births: dict[Hashable, list[_Birth]] = defaultdict(list)
    for number, row in enumerate(rows):
        when = row.during if isinstance(axes.decision, Interval) else axes.decision
        taken: dict[Hashable, Iterator[int]] = defaultdict(count)
        for recipe, *values in _writes_in(row.value):
            if recipe.new:
                own = row.identity if axes.variable else number
                key = (own, recipe, *(values[each] for each in recipe.binding))
                birth = _free(births[key], next(taken[key]), row.during)
                yield from _created(recipe, values, birth, when)
            for span, subject, path, value in recipe.settings:
                if values[subject] is not None:
                    yield Assign(values[subject], when, path, _stored(values[value]), span=span)
            for span, subject in recipe.archived:
                if values[subject] is not None:
                    yield Archive(values[subject], when, span=span)


def _writes_in(value: Value) -> Iterator[tuple[Any, ...]]:
    if isinstance(value, Wrapped) and value.tag is WRITE.tag:
        yield value.value
    else:
        yield from (write for member in members(value) for write in _writes_in(member))


def _free(births: list[_Birth], first: int, during: IntervalSet) -> _Birth:
    """Two writes that hold at once make two entities, however alike they are."""
    later = (births[place] for place in range(first, len(births)))
    birth = next((each for each in later if not clip(each.during, during)), None)
    if birth is None:
        births.append(birth := _Birth())
    birth.during = coalesce((*birth.during, *during))
    return birth


def _created(
    recipe: Recipe, values: Sequence[Any], birth: _Birth, when: IntervalSet | Instant
) -> Iterator[Create]:
    def id_of(end: End) -> Any:
        if not end.is_new:
            return values[end.position]
        given = recipe.new[end.position].id
        return birth.ids[end.position] if given is None else values[given]

    def is_absent(end: End, seen: frozenset[End] = frozenset()) -> bool:
        """A link with a null end is not made, nor one that ends at such a link."""
        ends = recipe.ends.get(end.position, ()) if end.is_new and end not in seen else ()
        return id_of(end) is None or any(is_absent(each, seen | {end}) for each in ends)

    for position, new in enumerate(recipe.new):
        if not is_absent(End(True, position)):
            ends = recipe.ends.get(position)
            given = {url: values[place] for url, place in new.properties}
            yield Create(
                id_of(End(True, position)),
                when,
                new.types,
                (id_of(ends[0]), id_of(ends[1])) if ends else None,
                {url: _stored(value) for url, value in given.items() if value is not None},
                span=new.span,
            )


def _stored(value: Value) -> Json:
    """A field of a struct that is null is left out, as an absent property reads as null."""
    match value:
        case Properties():
            return {key: _stored(member) for key, member in value.items()}
        case StructValue(fields):
            return {name: _stored(member) for name, member in fields.items() if member is not None}
        case list():
            return [_stored(member) for member in value]
    return to_json(value)
