"""`subject.field` and `subject[key]`. Every case of a union must have it; one member of an
intersection is enough."""

from abc import ABC, abstractmethod
from typing import TypeAlias

from compiler.check import fields, selection_errors
from compiler.check.context import Context
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from compiler.resolve import hir
from compiler.stdlib.graph.entity import FIELDS
from compiler.types.cases import cases
from compiler.types.graph import Described, ObjectOf
from compiler.types.inference.constraints import Origin
from compiler.types.kinds import (
    ERROR,
    INTEGER,
    NULL,
    UNKNOWN,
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
from compiler.types.subtyping import is_empty

_Found: TypeAlias = Type | Diagnostic
_MOST_WRAPPERS = 32


def access(node: hir.Access, context: Context) -> Type:
    return _Access(node, context).select(context.infer(node.subject, None))


def index(node: hir.Index, context: Context) -> Type:
    subject, key = context.infer(node.subject, None), context.infer(node.key, None)
    return _Index(node, key, context).select(subject)


class _Selector(ABC):
    def __init__(self, context: Context, span: Span) -> None:
        self._context, self._span = context, span

    @abstractmethod
    def _one(self, case: Type, shown: Type) -> _Found: ...

    def _whole(self, subject: Type) -> _Found | None:
        """None if it takes its cases one by one."""
        return None

    def select(self, subject: Type) -> Type:
        return self._context.inference.select(subject, self._span, self._reported)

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
            return self.select(case)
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
            known = dict(case.fields)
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

    def _one(self, case: Type, shown: Type) -> _Found:
        require, place = self._context.inference.require, self._node.key.span
        if isinstance(case, ListType):
            require(self._key, INTEGER, Origin(place, "an index into a list"))
            return join(case.element, NULL)
        if isinstance(case, DictType):
            require(self._key, case.key, Origin(place, "a key of this dict"))
            return join(case.value, NULL)
        return selection_errors.not_indexable(self._node, case, shown)
