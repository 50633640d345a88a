"""`subject.field` and `subject[key]`. Every case of a union must have it; one member of an
intersection is enough."""

from abc import ABC, abstractmethod
from functools import partial
from typing import TypeAlias

from compiler.check import fields, selection_errors
from compiler.check.context import Context
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from compiler.resolve import hir
from compiler.stdlib.graph.entity import FIELDS
from compiler.types.cases import cases
from compiler.types.graph import Described, ObjectOf, PropertiesOf, property_type
from compiler.types.inference.classes import Selection
from compiler.types.inference.constraints import Origin
from compiler.types.kinds import (
    ERROR,
    INTEGER,
    NULL,
    UNKNOWN,
    Computed,
    DictType,
    EntityType,
    Generic,
    Hole,
    Intersection,
    ListType,
    Opaque,
    StructType,
    TupleType,
    Type,
    optional,
)
from compiler.types.lattice import join, meet
from compiler.types.records import Reshaped
from compiler.types.subtyping import is_empty, is_subtype, widened

_Found: TypeAlias = Type | Diagnostic
_MOST_WRAPPERS = 32


def access(node: hir.Access, context: Context) -> Type:
    inference = context.inference
    found = _Access(node, context).select(context.infer(node.subject, None))

    def conclude() -> None:
        if inference.is_generalising:
            inference.require(NULL, found, Origin(node.span, "this"))

    if node.is_checked and isinstance(found, Hole):
        inference.as_last_resort(conclude)
    return found


def index(node: hir.Index, context: Context) -> Type:
    subject, key = context.infer(node.subject, None), context.infer(node.key, None)
    found = _Index(node, key, context).select(subject)
    if isinstance(subject, Hole) and isinstance(key, Hole):
        context.inference.watch(key, Selection(node.key.span, lambda _: None, INTEGER))
    return optional(found) if found.has_holes else found


def payload(node: hir.Payload, context: Context) -> Type:
    def inside(type_: Type) -> Type:
        return join(*[inside_case(case) for case in cases(type_)])

    def inside_case(case: Type) -> Type:
        if isinstance(case, Hole):
            return select(case)
        if isinstance(case, Intersection):
            return meet(*map(inside_case, case.parts))
        if isinstance(case, Generic | Computed) and widened(case) != case:
            return inside(widened(case))
        return case.inner if isinstance(case, Opaque) else ERROR if case is ERROR else UNKNOWN

    def select(type_: Type) -> Type:
        return context.inference.select(type_, node.span, inside, partial(Opaque, node.tag))

    return select(context.infer(node.subject, None))


class _Selector(ABC):
    def __init__(self, context: Context, span: Span) -> None:
        self._context, self._span = context, span
        self._waiting: dict[Hole, Type] = {}
        """A hole may lead back to itself through a tag."""

    @abstractmethod
    def _one(self, case: Type, shown: Type) -> _Found: ...

    @abstractmethod
    def _demand(self, result: Type) -> Type:
        """The widest subject of which this gives `result`."""

    def _computed(self, case: Computed) -> Type:
        return widened(case)

    def _whole(self, subject: Type) -> _Found | None:
        """None if it takes its cases one by one."""
        return None

    def select(self, subject: Type) -> Type:
        return self._context.inference.select(subject, self._span, self._reported, self._demand)

    def _reported(self, subject: Type) -> Type:
        found = self._in_type(subject, subject, 0)
        return self._context.fail(found) if isinstance(found, Diagnostic) else found

    def _in_type(self, type_: Type, shown: Type, depth: int) -> _Found:
        if (at_once := self._whole(type_)) is not None:
            return at_once
        types = []
        for case in cases(type_):
            found = self._in_case(case, shown, depth)
            if isinstance(found, Type):
                types.append(found)
            elif not is_empty(case):
                return found
        return join(*types)

    def _in_case(self, case: Type, shown: Type, depth: int) -> _Found:
        if case is ERROR:
            return case
        if isinstance(case, Hole):
            if case not in self._waiting:
                self._waiting[case] = self.select(case)
            return self._waiting[case]
        if isinstance(case, Computed) and (source := self._computed(case)) != case:
            return self._in_type(source, shown, depth + 1)
        if isinstance(case, Generic | Opaque) and depth < _MOST_WRAPPERS:
            inner = case.bound if isinstance(case, Generic) else case.inner
            return self._in_type(inner, shown, depth + 1)
        if not isinstance(case, Intersection):
            return self._one(case, shown)
        found = [self._in_case(member, shown, depth) for member in case.parts]
        types = [each for each in found if isinstance(each, Type)]
        return meet(*types) if types else found[0]


class _Access(_Selector):
    def __init__(self, node: hir.Access, context: Context) -> None:
        super().__init__(context, node.span)
        self._node = node

    def _demand(self, result: Type) -> Type:
        name = self._node.field.text
        return StructType({name: result}, True, [name] * self._node.is_checked)

    def _computed(self, case: Computed) -> Type:
        if isinstance(case, Reshaped) and case.has_holes:
            return case.holder_of(self._node.field.text) or StructType({})
        return widened(case)

    def _checked(self, case: Type) -> Type | None:
        """What `?.` gives for something that need not have the field."""
        name, ontology = self._node.field.text, self._context.ontology
        urls = ontology.properties_called(name) if ontology and name not in FIELDS else ()
        if isinstance(case, StructType):
            self._note_urls(urls if case.open else ())
            return None if case.has(name) else join(case.if_present(name), NULL)
        if isinstance(case, EntityType) and ontology and urls:
            self._note_urls(urls)
            # It may have further types, and any of them may give it the property.
            holders = PropertiesOf(ontology.all_types, ontology).holders
            return optional(property_type(urls, holders, ontology))
        return NULL if case is NULL else None

    def _read_stored(self, subjects: list[Described], shown: Type) -> _Found:
        found = fields.look_up(subjects, self._node.field, shown)
        if isinstance(found, Diagnostic):
            return found
        self._note_urls(found.urls)
        return found.type

    def _note_urls(self, urls: tuple[str, ...]) -> None:
        known = self._context.typing.property_urls.get(self._node, ())
        self._context.typing.property_urls[self._node] = tuple(dict.fromkeys((*known, *urls)))

    def _whole(self, subject: Type) -> _Found | None:
        """Reading inside an object or an entity that is absent gives null."""
        match sorted(cases(subject), key=lambda case: case is NULL):
            case [EntityType() as entity, absent] if absent is NULL:
                inside = self._one(entity, entity)
                return optional(inside) if isinstance(inside, Type) else inside
        objects = [case for case in cases(subject) if isinstance(case, ObjectOf)]
        if not objects or len(objects) + (NULL in cases(subject)) != len(cases(subject)):
            return None
        found = self._read_stored([*objects], join(*objects))
        return optional(found) if isinstance(found, Type) and NULL in cases(subject) else found

    def _one(self, case: Type, shown: Type) -> _Found:
        name = self._node.field.text
        if self._node.is_checked and (checked := self._checked(case)):
            return checked
        if isinstance(case, EntityType):
            if name in FIELDS:
                return FIELDS[name].type(case)
            if isinstance(case.element, Described):
                return self._read_stored([case.element], shown)
            is_known = case.element is not UNKNOWN
            return (
                self.select(case.element)
                if is_known
                else selection_errors.untyped_entity(self._node.field)
            )
        if isinstance(case, Described):
            return self._read_stored([case], shown)
        known: dict[str, Type] = {}
        if isinstance(case, StructType):
            known = {n: t if case.has(n) else optional(t) for n, t in case.fields.items()}
            if case.open and self._context.ontology:  # it may be an entity
                self._note_urls(self._context.ontology.properties_called(name))
        elif isinstance(case, TupleType):
            known = {str(position): element for position, element in enumerate(case.parts)}
        return (
            known[name]
            if name in known
            else selection_errors.no_field(self._node.field, case, shown, known)
        )


class _Index(_Selector):
    def __init__(self, node: hir.Index, key: Type, context: Context) -> None:
        super().__init__(context, node.span)
        self._node, self._key = node, key

    def _demand(self, result: Type) -> Type:
        is_position = self._key.has_holes or is_subtype(self._key, INTEGER)
        return ListType(result) if is_position else DictType(self._key, result)

    def _one(self, case: Type, shown: Type) -> _Found:
        require, place = self._context.inference.require, self._node.key.span
        if isinstance(case, ListType):
            require(self._key, INTEGER, Origin(place, "an index into a list"))
            return join(case.element, NULL)
        if isinstance(case, DictType):
            require(self._key, case.key, Origin(place, "a key of this dict"))
            return join(case.value, NULL)
        return selection_errors.not_indexable(self._node, case, shown)
