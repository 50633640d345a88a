"""Rules of a type that nothing could ever satisfy.

Only a new type is refused for one, so that a workspace that holds such a type still opens.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from compiler.diagnostics.wording import listing
from compiler.ontology.constraints import compile_constraints, modernised
from compiler.ontology.inheritance import ClosedType
from compiler.ontology.schemas import DataType, PropertyType, Shape

_RANGES = (
    *(
        (lower, upper)
        for lower in ("minimum", "exclusiveMinimum")
        for upper in ("maximum", "exclusiveMaximum")
    ),
    ("minLength", "maxLength"),
    ("minItems", "maxItems"),
)


def in_data_type(family: Sequence[DataType]) -> Iterator[str]:
    """For a data type, given with its ancestors after it."""
    check = compile_constraints(family)
    parts = [modernised(member.constraints) for member in family]

    def given(keyword: str) -> list[Any]:
        return [part[keyword] for part in parts if keyword in part]

    for lower, upper in _RANGES:
        if given(lower) and given(upper):
            least, most = max(given(lower)), min(given(upper))
            if least > most or (least == most and "exclusive" in lower + upper):
                yield f"no value has both `{lower}` {least} and `{upper}` {most}"
    if len(formats := set(given("format"))) > 1:
        yield f"no text has the formats {listing(sorted(formats))} at once"
    if any(all(map(check, allowed)) for allowed in given("enum")):
        yield "none of its allowed values meets its other constraints"


def in_property_type(written: PropertyType) -> Iterator[str]:
    for shape in Shape(one_of=written.one_of).walk():
        slots = shape.properties or {}
        yield from _in_lists([shape, *slots.values()])
        for key in shape.required:
            if key not in slots:
                yield f"it requires `{key}` but does not list it"


def in_entity_type(closed: ClosedType) -> Iterator[str]:
    yield from _in_lists(closed.definition.properties.values())
    for base, rule in closed.links.items():
        if rule.max_count is not None and rule.min_count > rule.max_count:
            yield f"it needs at least {rule.min_count} and at most {rule.max_count} of `{base}`"


def _in_lists(shapes: Iterable[Shape]) -> Iterator[str]:
    for shape in shapes:
        if shape.max_items is not None and shape.min_items > shape.max_items:
            yield f"no list has at least {shape.min_items} and at most {shape.max_items} items"
