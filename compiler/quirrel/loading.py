"""`//Person` is the entities of a type, and `//clicks` the values in a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

from compiler.diagnostics.source import Span
from compiler.ontology.ontology import Ontology
from compiler.plan.mir import Field
from compiler.quirrel.errors import not_found
from compiler.quirrel.events import Elements, Entities, Events, Origin, Term
from compiler.quirrel.library.functions import ANY_LIST, as_event
from compiler.quirrel.terms import Terms
from compiler.resolve.names import Graph
from compiler.resolve.surroundings import Surroundings, UnreadableFileError
from compiler.stdlib.function import Implementation, always, quick
from compiler.stdlib.graph.entity import FIELDS, IDS
from compiler.stdlib.run import EvaluationError, Run
from compiler.types.cases import cases
from compiler.types.graph import PropertiesOf, property_type
from compiler.types.kinds import BOOLEAN, NUMBER, STRING, UNKNOWN, StructType, Type, union
from compiler.types.lattice import may_be_null, without_null
from compiler.types.subtyping import is_subtype
from compiler.values.kinds import Entity, StructValue, Value

_SCALAR = union(BOOLEAN, NUMBER, STRING)
_IDS = {"id": IDS["entity"], "source": IDS["source"], "target": IDS["target"]}
_AS_EVENT = Implementation(quick(as_event))


@dataclass(frozen=True, slots=True, eq=False)
class AsObject(Implementation):
    """An entity as an object. Reading one of its fields does not make the object."""

    urls: Mapping[str, tuple[str, ...]] = field(kw_only=True)


class Loader:
    def __init__(self, graph: Graph, surroundings: Surroundings, terms: Terms) -> None:
        self._graph, self._terms = graph, terms
        self._files, self._check_in = surroundings.data, surroundings.check_in
        self._loaded: dict[str, Events] = {}
        self.file_of: dict[Term, str] = {}

    def paths(self) -> list[str]:
        files = self._files.names() if self._files else ()
        return [*self._graph.load().bases_by_name, *files]

    def load(self, path: str, span: Span) -> Events:
        """A file comes before a type of its name, so that a query of files opens no graph."""
        name = path.strip("/")
        if name not in self._loaded:
            is_file = self._files and self._files.has(name)
            self._loaded[name] = (self._file if is_file else self._entities)(name, span)
        return self._loaded[name]

    def has_loaded(self, events: Events) -> bool:
        return any(each is events for each in self._loaded.values())

    def computed(self, paths: Events) -> list[Events]:
        """The files and the entities that these paths name. Another path has no events."""
        terms, span, ontology = self._terms, paths.value.span, self._graph.load()
        found = [self._in_file(paths.value, span)] if self._files else []
        if ontology.all_types or not found:
            every = self._of_types(Entities(ontology.all_types, "Entity"), span)
            [entity] = every.value.operands
            is_named = terms.make(_IS_NAMED, BOOLEAN, span, entity, paths.value)
            found.append(every.giving(every.value, is_named))
        return [
            Events(each.value, (*paths.sources, *each.sources), (*paths.guards, *each.guards))
            for each in found
        ]

    def _file(self, name: str, span: Span) -> Events:
        events = self._in_file(self._terms.constant(name, span), span)
        self.file_of[events.value] = name
        return events

    def _in_file(self, path: Term, span: Span) -> Events:
        files, check_in = self._files, self._check_in
        assert files

        @cache
        def values(name: str) -> list[Value]:
            return [*map(as_event, files.read(name, check_in))] if files.has(name) else []

        def read(run: Run, name: str) -> Value:
            run.allow(0)  # so that it is not read while the query is planned
            try:
                run.allow(len(found := values(name.strip("/"))))
            except UnreadableFileError as error:
                raise EvaluationError("quirrel::unreadable-file", str(error)) from None
            return found

        listed = self._terms.make(Implementation(read, may_fail=always), ANY_LIST, span, path)
        value = self._terms.make(source := Elements(listed), UNKNOWN, span)
        return Events(value, (source,), (), frozenset([Origin(span)]))

    def _entities(self, name: str, span: Span) -> Events:
        ontology = self._graph.load()
        if not (bases := ontology.bases_by_name.get(name)):
            raise not_found("entity type or data file", span, name, self.paths())
        return self._of_types(
            Entities(frozenset().union(*map(ontology.subtypes, bases)), name), span
        )

    def _of_types(self, source: Entities, span: Span) -> Events:
        urls, type_ = _shape(source.types, self._graph.load())
        as_object = AsObject(quick(partial(_object, urls)), urls=urls)
        value = self._terms.make(as_object, type_, span, self._terms.make(source, UNKNOWN, span))
        return Events(value, (source,), (), frozenset([Origin(span)]))

    def property_of(self, events: Events, name: str, span: Span) -> Events:
        whole, terms = events.value, self._terms
        assert isinstance(whole.operation, AsObject)
        assert isinstance(whole.type, StructType)
        type_, urls = whole.type.fields[name], whole.operation.urls[name]
        if not urls:
            term = terms.make(_IDS[name], type_, span, *whole.operands)
        else:
            term = terms.make(
                Field("" if name in FIELDS else name, urls), type_, span, *whole.operands
            )
        guards = [] if whole.type.has(name) else [terms.is_not_null(term)]
        is_plain = is_subtype(type_, _SCALAR)
        return events.giving(
            term if is_plain else terms.make(_AS_EVENT, type_, span, term), *guards
        )


def _is_named(run: Run, entity: Entity, path: str) -> bool:
    bases = run.ontology.bases_by_name.get(path.strip("/"), ())
    return any(not run.ontology.subtypes(each).isdisjoint(entity.type_urls) for each in bases)


_IS_NAMED = Implementation(_is_named)


def _shape(types: frozenset[str], ontology: Ontology) -> tuple[dict[str, tuple[str, ...]], Type]:
    """The URLs of each field, and the type of the objects. An id has no URL."""
    described = PropertiesOf(types, ontology)
    ids = ("id", "source", "target") if types & ontology.link_types else ("id",)
    urls = dict.fromkeys(ids, tuple[str, ...]())
    fields: dict[str, Type] = dict.fromkeys(ids, STRING)
    optional = [] if types <= ontology.link_types else [*ids[1:]]
    for name in (each for each in described.names() if each not in ids):
        urls[name] = ontology.properties_called(name)
        type_ = property_type(urls[name], described.holders, ontology)
        optional += [name] * may_be_null(type_)
        is_scalar = all(is_subtype(each, _SCALAR) for each in cases(without_null(type_)))
        fields[name] = without_null(type_) if is_scalar else UNKNOWN
    return urls, StructType(fields, False, optional)


def _object(urls: Mapping[str, tuple[str, ...]], entity: Entity) -> Value:
    def read(name: str) -> Any:
        found = (entity.properties[url] for url in urls[name] if url in entity.properties)
        return next(found, None) if urls[name] else getattr(entity, name)

    return StructValue(
        {name: as_event(value) for name in urls if (value := read(name)) is not None}
    )
