"""The types in `create`, `set` and `archive`. What only the values can tell, the store checks."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

from compiler.check import fields, selection_errors
from compiler.check import write_errors as errors
from compiler.check.context import Context
from compiler.check.matches import Matches
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from compiler.ontology.names import ENTITY_FIELDS
from compiler.ontology.schemas import Shape
from compiler.ontology.validation import Validator
from compiler.resolve import hir
from compiler.stdlib.graph.writes import WRITE
from compiler.stdlib.std.dates import DATE
from compiler.syntax.ast import Name
from compiler.types.cases import cases
from compiler.types.graph import Described, Holder, ObjectOf, property_type
from compiler.types.kinds import (
    ERROR,
    NULL,
    STRING,
    UNKNOWN,
    Atom,
    EntityType,
    ListType,
    StructType,
    Type,
    optional,
    union,
)
from compiler.types.substitution import solved
from compiler.values.kinds import Scalar

_ANY_ENTITY = optional(EntityType(UNKNOWN))
_validator = lru_cache(maxsize=4)(Validator)


class Writes:
    def __init__(self, context: Context, matches: Matches) -> None:
        assert context.ontology
        self._context, self._matches, self._ontology = context, matches, context.ontology

    def infer(self, node: hir.Write) -> Type:
        context = self._context
        for end in node.ends:
            context.infer(end, UNKNOWN)
        context.typing.variables |= self._matches.pattern(node.pattern)
        links = {each.link.variable for each in node.pattern.connections}
        for creation in node.creations:
            self._creation(creation, creation.variable in links)
        for assignment in node.assignments:
            self._assignment(assignment)
        for subject in node.archived:
            context.require(subject, _ANY_ENTITY, "what is archived")
        return WRITE.of()

    def _creation(self, node: hir.Creation, is_link: bool) -> None:
        types = [self._ontology.entity_types[url] for _, url in node.types if url]
        if len(types) < len(node.types):
            return self._skip([value for _, value in node.fields])
        for (name, _), closed in zip(node.types, types, strict=True):
            if closed.is_link and not is_link:
                self._context.fail(errors.link_without_ends(name))
        for name, value in node.fields:
            if name.text == "id":
                self._context.require(value, STRING, "an id")
        slots = {key: slot for closed in types for key, slot in closed.slots.items()}
        holder = Holder(slots, {key for closed in types for key in closed.required}, slots)
        owner = " & ".join(self._ontology.type_name(each.definition.url) for each in types)
        given = [(name, value) for name, value in node.fields if name.text != "id"]
        return self._members(given, holder, owner, node.types[0][0].span)

    def _members(
        self, given: Sequence[tuple[Name, hir.Node]], holder: Holder, owner: str, place: Span
    ) -> None:
        names, missing, is_sound = self._ontology.property_names, set(holder.required), True
        for name, value in given:
            urls = [u for u in self._ontology.properties_called(name.text) if u in holder.slots]
            if len(urls) == 1:
                self._context.typing.written_urls[name] = tuple(urls)
                self._value(value, name, urls, [holder])
            else:
                self._context.fail(_unknown(name, owner, urls, holder.slots, names))
                self._skip([value])
            is_sound &= bool(urls)
            missing -= set(urls)
        if missing and is_sound:
            self._context.fail(errors.missing_properties(place, owner, [names[k] for k in missing]))

    def _assignment(self, node: hir.Assignment) -> None:
        subject = solved(self._context.infer(node.subject, None))
        present = [case for case in cases(subject) if case is not NULL]
        stored = [each.element for each in present if isinstance(each, EntityType)]
        holders: list[Described] = [each for each in stored if isinstance(each, Described)]
        first, *inner = node.path[1:] if _starts_at_properties(node.path) else node.path
        if subject is ERROR:
            return self._skip([node.value])
        if not holders or len(holders) < len(present):
            return self._refuse(errors.unknown_subject(node.subject, subject), node.value)
        if first is node.path[0] and first.text in ENTITY_FIELDS:
            return self._refuse(errors.fixed_field(first), node.value)
        shown = union(*present)
        for name, following in zip((first, *inner), (*inner, None), strict=True):
            if isinstance(found := fields.look_up(holders, name, shown), Diagnostic):
                return self._refuse(found, node.value)
            self._context.typing.written_urls[name] = found.urls
            if not following:
                forms = [form for each in holders for form in each.holders]
                return self._value(node.value, name, found.urls, forms)
            holders = [case for case in cases(found.type) if isinstance(case, ObjectOf)]
            if not holders:
                return self._refuse(errors.not_an_object(name, following), node.value)
            shown = union(*holders)
        return None

    def _value(
        self, node: hir.Node, name: Name, urls: Collection[str], forms: Sequence[Holder]
    ) -> None:
        slots = [form.slots[url] for form in forms for url in urls if url in form.slots]
        if (
            isinstance(node, hir.Constant)
            and isinstance(node.value, Scalar)
            and node.value is not None
        ):
            self._constant(node, node.value, name, slots)
        self._require(node, property_type(urls, forms, self._ontology), name)

    def _constant(self, node: hir.Node, value: Scalar, name: Name, slots: Sequence[Shape]) -> None:
        validator = _validator(self._ontology)
        causes = [validator.check(slot, value) for slot in slots if validator.admits(slot, value)]
        if causes and all(causes):
            self._context.fail(errors.invalid_value(node.span, name, str(causes[0])))

    def _require(self, node: hir.Node, declared: Type, name: Name) -> None:
        """A struct or a list that is written out is checked part by part."""
        objects = [case for case in cases(declared) if isinstance(case, ObjectOf)]
        lists = [case for case in cases(declared) if isinstance(case, ListType)]
        if isinstance(node, hir.Record) and len(objects) == 1:
            given = [(Name(value.span, label), value) for label, value in node.fields]
            self._members(given, objects[0].holders[0], objects[0].owner, node.span)
            self._context.typing.types[node] = objects[0]
        elif isinstance(node, hir.List) and len(lists) == 1:
            for element in node.elements:
                self._require(element, lists[0].element, name)
            self._context.typing.types[node] = lists[0]
        elif isinstance(node, hir.Constant):
            self._context.require(node, declared, f"the property `{name.text}`")
        else:
            self._context.require(node, _writable(declared), f"the property `{name.text}`")

    def _refuse(self, diagnostic: Diagnostic, value: hir.Node) -> None:
        self._context.fail(diagnostic)
        self._skip([value])

    def _skip(self, values: Sequence[hir.Node]) -> None:
        for value in values:
            self._context.infer(value, ERROR)


def _starts_at_properties(path: Sequence[Name]) -> bool:
    return len(path) > 1 and path[0].text == "properties"


def _writable(declared: Type) -> Type:
    """A date is stored as its text, and a struct as an object."""
    types: list[Type] = []
    for case in cases(declared):
        types.append(ListType(_writable(case.element)) if isinstance(case, ListType) else case)
        types += [DATE.of()] * (case is STRING)
        types += [StructType({}, is_open=True)] * isinstance(case, ObjectOf)
    return union(*types)


def _unknown(
    name: Name, owner: str, urls: Collection[str], slots: Collection[str], names: Mapping[str, str]
) -> Diagnostic:
    if urls:
        return selection_errors.ambiguous_property(name, Atom(owner), urls)
    return selection_errors.field_not_found(
        name, Atom(owner), "property", {names[k] for k in slots}
    )
