"""Whether a stored value fits its type. Each check returns the cause of a misfit, or None."""

from collections.abc import Callable, Collection, Mapping
from decimal import Decimal

from compiler.ontology.inheritance import ancestry
from compiler.ontology.ontology import Ontology
from compiler.ontology.references import slot_reference
from compiler.ontology.schemas import OntologyError, Shape
from compiler.values.json import dump_json
from compiler.values.kinds import Json

_Check = Callable[[Json], str | None]
_KIND_OF: dict[type, str] = {
    str: "string",
    bool: "boolean",
    int: "number",
    Decimal: "number",
    list: "array",
    dict: "object",
    type(None): "null",
}
_KIND_WORDS = {
    "string": "text",
    "number": "a number",
    "boolean": "true or false",
    "array": "a list",
    "object": "an object",
    "null": "null",
}


class Validator:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._constraints = {url: self._compile(url) for url in ontology.data_types}
        # An import asks for these at every cell.
        self._property_kinds = {
            url: self.json_kinds(Shape(one_of=written.one_of))
            for url, written in ontology.property_types.items()
        }

    def json_kinds(self, shape: Shape) -> frozenset[str]:
        """The kinds of JSON value that a slot, or a shape inside a property type, admits."""
        if shape.reference in self._ontology.data_types:
            return self._ontology.json_kinds(shape.reference)
        if shape.items:
            return frozenset({"array"})
        if shape.properties is not None:
            return frozenset({"object"})
        if shape.one_of:
            return frozenset().union(*map(self.json_kinds, shape.one_of))
        return self._property_kinds[slot_reference(shape)]

    def check(self, shape: Shape, value: Json) -> str | None:
        kinds, kind = self.json_kinds(shape), _KIND_OF[type(value)]
        if kind not in kinds:
            expected = " or ".join(_KIND_WORDS[kind] for kind in sorted(kinds))
            return f"expected {expected}, found {_excerpt(value)}"
        if shape.reference in self._constraints:
            return self._constraints[shape.reference](value)
        if shape.items and isinstance(value, list):
            return self._check_list(shape, shape.items, value)
        if shape.properties is not None and isinstance(value, dict):
            return self._check_object(shape.properties, shape.required, value)
        fitting = (choice for choice in self._choices(shape) if kind in self.json_kinds(choice))
        causes = [self.check(choice, value) for choice in fitting]
        return None if None in causes else causes[0]

    def _choices(self, shape: Shape) -> tuple[Shape, ...]:
        return shape.one_of or self._ontology.property_types[slot_reference(shape)].one_of

    def _check_list(self, shape: Shape, element: Shape, values: list[Json]) -> str | None:
        if len(values) < shape.min_items:
            return f"expected at least {shape.min_items} items, found {len(values)}"
        if shape.max_items is not None and len(values) > shape.max_items:
            return f"expected at most {shape.max_items} items, found {len(values)}"
        for position, value in enumerate(values, 1):
            if cause := self.check(element, value):
                return f"item {position}: {cause}"
        return None

    def _check_object(
        self, slots: Mapping[str, Shape], required: Collection[str], members: dict[str, Json]
    ) -> str | None:
        names = self._ontology.property_names
        for key, value in members.items():
            if key not in slots:
                return f"it has no property `{names.get(key, key)}`"
            if cause := self.check(slots[key], value):
                return f"`{names[key]}`: {cause}"
        missing = (key for key in required if key not in members)
        return next((f"`{names.get(key, key)}` is required" for key in missing), None)

    def _compile(self, url: str) -> _Check:
        types = self._ontology.data_types
        family = [types[member].constraints for member in ancestry(url, types)]
        if all(constraints.keys() <= {"type"} for constraints in family):
            return lambda _: None
        return _json_schema_check(url, types[url].title, [*map(_modernised, family)])


def _json_schema_check(url: str, title: str, constraints: list[dict[str, object]]) -> _Check:
    # Loading jsonschema takes longer than most queries, and few ontologies need it.
    from jsonschema import Draft202012Validator
    from jsonschema.exceptions import SchemaError, best_match

    schema = {"allOf": constraints}
    if any(f'"{key}":' in dump_json(schema) for key in ("$ref", "$dynamicRef")):
        # jsonschema would fetch it from the network.
        raise OntologyError(f"`{title}`: a data type may refer to others only in `allOf`", url)
    try:
        Draft202012Validator.check_schema(schema)
    except SchemaError as error:
        raise OntologyError(f"`{title}` has a malformed constraint: {error.message}", url) from None
    validator = Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)

    def check(value: Json) -> str | None:
        try:
            error = best_match(validator.iter_errors(value))
        except ArithmeticError:
            return f"{_excerpt(value)} is too large to check against `{title}`"
        if error is None:
            return None
        rule = f"{error.validator} {dump_json(error.validator_value)}"
        return f"{_excerpt(value)} is not a valid `{title}` ({rule})"

    return check


def _modernised(constraints: dict[str, object]) -> dict[str, object]:
    """Older files write `exclusiveMinimum: true` beside `minimum`."""
    modern = dict(constraints)
    for bound, flag in (("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")):
        if isinstance(modern.get(flag), bool) and modern.pop(flag) and bound in modern:
            modern[flag] = modern.pop(bound)
    return modern


def _excerpt(value: Json) -> str:
    text = dump_json(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
