"""Whether a stored value fits its type. Each check returns the cause of a misfit, or None."""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal

from compiler.diagnostics.wording import counted
from compiler.ontology.constraints import anything, compile_constraints, excerpt
from compiler.ontology.ontology import Ontology
from compiler.ontology.references import slot_reference
from compiler.ontology.schemas import Shape
from compiler.values.kinds import Json, Properties

_KIND_OF: dict[type, str] = {
    str: "string",
    bool: "boolean",
    int: "number",
    Decimal: "number",
    list: "array",
    dict: "object",
    Properties: "object",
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
        self._constraints = {
            url: compile_constraints(ontology.data_type_family(url)) for url in ontology.data_types
        }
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

    def data_types(self, shape: Shape) -> list[str] | None:
        """Those that a slot chooses between. None if it may also be a list or an object."""
        if shape.items or shape.properties is not None:
            return None
        urls = [choice.reference for choice in self._choices(shape)]
        return [url for url in urls if url] if all(urls) else None

    def formats(self, shape: Shape) -> set[object]:
        """The `format` of each of those data types, which is None for one that has none."""
        families = map(self._ontology.data_type_family, self.data_types(shape) or ())
        return {
            next((each.constraints["format"] for each in own if "format" in each.constraints), None)
            for own in families
        }

    def accepts_all(self, shape: Shape, values: Sequence[Json]) -> bool:
        """Much quicker than a `check` of each."""
        classes = set(map(type, values))
        match self.data_types(shape):
            case [url] if len(kinds := {_KIND_OF[each] for each in classes}) == 1:
                check = self._constraints[url]
                different = values if kinds & {"array", "object"} else set(values)
                is_of_kind = kinds <= self._ontology.json_kinds(url)
                return is_of_kind and (check is anything or not any(map(check, different)))
        return not any(self.check(shape, each) for each in values)

    def admits(self, shape: Shape, value: Json) -> bool:
        """Whether it is of the right kind, whatever else is wrong with it."""
        return _KIND_OF[type(value)] in self.json_kinds(shape)

    def check(self, shape: Shape, value: Json) -> str | None:
        kinds, kind = self.json_kinds(shape), _KIND_OF[type(value)]
        if kind not in kinds:
            expected = " or ".join(_KIND_WORDS[kind] for kind in sorted(kinds))
            return f"expected {expected}, found {excerpt(value)}"
        if shape.reference in self._constraints:
            return self._constraints[shape.reference](value)
        if shape.items and isinstance(value, list):
            return self._check_list(shape, shape.items, value)
        if shape.properties is not None and isinstance(value, dict):
            return self._check_object(shape.properties, shape.required, value)
        causes = []
        for choice in self._choices(shape):
            if kind in self.json_kinds(choice):
                if not (cause := self.check(choice, value)):
                    return None
                causes.append(cause)
        return causes[0]

    def _choices(self, shape: Shape) -> tuple[Shape, ...]:
        return shape.one_of or self._ontology.property_types[slot_reference(shape)].one_of

    def _check_list(self, shape: Shape, element: Shape, values: list[Json]) -> str | None:
        if len(values) < shape.min_items:
            return f"expected at least {counted(shape.min_items, 'item')}, found {len(values)}"
        if shape.max_items is not None and len(values) > shape.max_items:
            return f"expected at most {counted(shape.max_items, 'item')}, found {len(values)}"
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
