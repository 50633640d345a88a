"""`subject.field` and `subject[key]`. Every case of a union must have it; one member of an
intersection is enough."""

from collections.abc import Callable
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
    name = node.field.text

    def read_stored(subjects: list[Described], shown: Type) -> _Found:
        found = fields.look_up(subjects, node.field, shown)
        if isinstance(found, Diagnostic):
            return found
        note_urls(found.urls)
        return found.type

    def note_urls(urls: tuple[str, ...]) -> None:
        known = context.typing.property_urls.get(node, ())
        context.typing.property_urls[node] = tuple(dict.fromkeys((*known, *urls)))

    def whole(subject: Type) -> _Found | None:
        """Reading inside an object or an entity that is absent gives null."""
        match sorted(cases(subject), key=lambda case: case is NULL):
            case [EntityType() as entity, absent] if absent is NULL:
                inside = one(entity, entity)
                return optional(inside) if isinstance(inside, Type) else inside
        objects = [case for case in cases(subject) if isinstance(case, ObjectOf)]
        if not objects or len(objects) + (NULL in cases(subject)) != len(cases(subject)):
            return None
        found = read_stored([*objects], join(*objects))
        return optional(found) if isinstance(found, Type) and NULL in cases(subject) else found

    def one(case: Type, shown: Type) -> _Found:
        if isinstance(case, EntityType):
            if name in FIELDS:
                return FIELDS[name].type(case)
            if isinstance(case.element, Described):
                return read_stored([case.element], shown)
            is_known = case.element is not UNKNOWN
            return (
                selector.select(case.element)
                if is_known
                else selection_errors.untyped_entity(node.field)
            )
        if isinstance(case, Described):
            return read_stored([case], shown)
        known: dict[str, Type] = {}
        if isinstance(case, StructType):
            known = dict(case.fields)
            if case.open and context.ontology:  # it may be an entity
                note_urls(context.ontology.properties_called(name))
        elif isinstance(case, TupleType):
            known = {str(position): element for position, element in enumerate(case.parts)}
        return (
            known[name]
            if name in known
            else selection_errors.no_field(node.field, case, shown, known)
        )

    selector = _Selector(context, node.span, one, whole)
    return selector.select(context.infer(node.subject, None))


def index(node: hir.Index, context: Context) -> Type:
    subject, key = context.infer(node.subject, None), context.infer(node.key, None)

    def one(case: Type, shown: Type) -> _Found:
        if isinstance(case, ListType):
            context.inference.require(key, INTEGER, Origin(node.key.span, "an index into a list"))
            return join(case.element, NULL)
        if isinstance(case, DictType):
            context.inference.require(key, case.key, Origin(node.key.span, "a key of this dict"))
            return join(case.value, NULL)
        return selection_errors.not_indexable(node, case, shown)

    return _Selector(context, node.span, one).select(subject)


class _Selector:
    def __init__(
        self,
        context: Context,
        span: Span,
        one: Callable[[Type, Type], _Found],
        whole: Callable[[Type], _Found | None] = lambda _: None,
    ) -> None:
        self._context, self._span, self._one, self._whole = context, span, one, whole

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
