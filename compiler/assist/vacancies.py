"""The names that fit where an analysis has met the blank."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from compiler.assist import keywords
from compiler.assist.analysis import Analysis
from compiler.assist.descriptions import (
    Description,
    Role,
    about_property,
    describe,
    describe_entity_type,
    kinds_of,
    scheme_of,
    schemes_of,
)
from compiler.assist.members import members
from compiler.diagnostics.source import Syntax
from compiler.ontology.names import ENTITY_FIELDS
from compiler.ontology.ontology import Ontology
from compiler.resolve import hir
from compiler.resolve.modules import UserModule
from compiler.resolve.sightings import BLANK, Vacancy
from compiler.resolve.surroundings import Surroundings
from compiler.stdlib.graph.entity import HOPS
from compiler.stdlib.graph.heads import Kind
from compiler.stdlib.library import PACKAGES, PRELUDE
from compiler.stdlib.module import Module, SpecialForm, Universe
from compiler.types.cases import entity_urls
from compiler.types.graph import entity_of
from compiler.types.kinds import ERROR, UNKNOWN, ClosureType, KindType, Type
from compiler.types.substitution import Scheme, substitute
from compiler.types.subtyping import is_subtype

Candidate: TypeAlias = tuple[str, Description]
_CALLED = (SpecialForm.MERGE, SpecialForm.MERGE_DEEP, SpecialForm.WITHOUT)
"""The forms that the readable syntax writes as calls."""


def candidates(
    analysis: Analysis, start: int, surroundings: Surroundings
) -> list[Candidate] | None:
    """None if the compiler did not get as far as the blank."""
    around, vacancy = None, analysis.sightings.vacancy
    for node in analysis.nodes():
        if isinstance(node, hir.Access) and node.field.text == BLANK:
            return list(_members(analysis.type_of(node.subject), analysis.ontology))
        if isinstance(node, hir.Write) and (found := _in_write(node, analysis)) is not None:
            return found
        if (
            isinstance(node, hir.Match)
            and (found := _in_pattern(node.patterns, analysis)) is not None
        ):
            return found
        if isinstance(node, hir.Apply | hir.Call) and _place_in(node, start) is not None:
            around = node
    if vacancy is None:
        return None
    if vacancy.module:
        return _described(_items_of(vacancy.module, vacancy.universe), analysis)
    analysis.ontology = analysis.ontology or surroundings.ontology()
    items = _in_scope(vacancy, analysis.ontology, surroundings)
    if around and _place_in(around, start) == -1 and around.arguments:
        subject = analysis.type_of(around.arguments[0].value)
        return _described(
            {n: i for n, i in items.items() if _takes(i, subject, analysis)}, analysis
        )
    if isinstance(around, hir.Apply):
        items = _for_argument(items, around, _place_in(around, start) or 0, analysis)
    if analysis.source.syntax is Syntax.JEXPR or vacancy.universe is not Universe.VALUE:
        return _described(items, analysis)
    named = {n: i for n, i in items.items() if not isinstance(i, SpecialForm) or i in _CALLED}
    words = [(word, Description(Role.KEYWORD, "")) for word in keywords.STARTING]
    found = _described(named, analysis)
    own = sum(isinstance(item, hir.Variable | Kind) for item in named.values())
    if analysis.source.text[:start].rstrip().endswith(":"):
        # Until an arrow follows, `(n: ` may be a struct or the start of a function.
        types = _in_scope(vacancy._replace(universe=Universe.TYPE), analysis.ontology, surroundings)
        found += _described({name: types[name] for name in types if name not in items}, analysis)
    return [*found[:own], *words, *found[own:]]


def _place_in(call: hir.Apply | hir.Call, start: int) -> int | None:
    """Which argument the blank is, or -1 if it is what is called."""
    parts = [
        call.callee if isinstance(call, hir.Call) else None,
        *(a.value for a in call.arguments),
    ]
    places = (
        n
        for n, each in enumerate(parts, -1)
        if isinstance(each, hir.Invalid) and each.span.start == start
    )
    return next(places, None)


def _members(subject: Type, ontology: Ontology | None) -> Iterator[Candidate]:
    for name, (type_, url) in members(subject).items():
        about = about_property(url, ontology) if url and ontology else ""
        yield name, Description(Role.PROPERTY, str(type_), about)


def _in_write(write: hir.Write, analysis: Analysis) -> list[Candidate] | None:
    ontology = analysis.ontology
    assert ontology
    for each in write.assignments:
        if BLANK in (names := [name.text for name in each.path]):
            subject = analysis.type_of(each.subject)
            for name in names[: names.index(BLANK)]:
                subject = members(subject).get(name, (ERROR,))[0]
            return [found for found in _members(subject, ontology) if found[0] not in ENTITY_FIELDS]
    for creation in write.creations:
        if BLANK in (names := [name.text for name, _ in creation.fields]):
            owners = (entity_of(frozenset([url]), ontology) for _, url in creation.types if url)
            offered = dict(found for owner in owners for found in _members(owner, ontology))
            return [(n, about) for n, about in offered.items() if n not in {*ENTITY_FIELDS, *names}]
    return _in_pattern([write.pattern], analysis)


def _in_pattern(patterns: Sequence[hir.Pattern], analysis: Analysis) -> list[Candidate] | None:
    ontology, vacancy = analysis.ontology, analysis.sightings.vacancy
    assert ontology
    for pattern in patterns:
        links = [each.link for each in pattern.connections]
        for mention in pattern.mentions:
            if mention.type_name and mention.type_name.text == BLANK:
                fitting = analysis.typing.candidates.get(pattern, {}).get(mention.variable)
                anything = ontology.link_types if mention in links else ontology.all_types
                return _entity_types(fitting or anything, ontology)
            if mention.variable.name == BLANK:
                bound = {
                    name: item
                    for (_, name), item in (vacancy.scope if vacancy else {}).items()
                    if isinstance(item, hir.Variable)
                    and entity_urls(scheme_of(item, analysis).type, ontology)
                }
                return [] if mention in links else _described(bound, analysis)
    return None


def _entity_types(fitting: frozenset[str], ontology: Ontology) -> list[Candidate]:
    kinds = [kind for kind in kinds_of(ontology) if kind.urls & fitting]
    return [(kind.name, describe_entity_type(kind.urls, ontology)) for kind in kinds]


def _items_of(module: Module, universe: Universe | None) -> dict[str, object]:
    wanted = [universe, Universe.MODULE] if universe else list(Universe)
    items = {
        name: module.items.get((each, name)) or Module(name)
        for each in wanted
        for name in module.names(each)
    }
    is_top = isinstance(module, UserModule) and module.name == "main" and not universe
    return items | (_items_of(PACKAGES, Universe.MODULE) if is_top else {})


def _in_scope(
    vacancy: Vacancy, ontology: Ontology, surroundings: Surroundings
) -> dict[str, object]:
    """The nearest first."""
    wanted, files = (vacancy.universe, Universe.MODULE), surroundings.modules
    items: dict[str, object] = {}
    for found in (
        ((name, item) for (own, name), item in reversed(vacancy.scope.items()) if own in wanted),
        (
            (kind.name, kind)
            for kind in kinds_of(ontology)
            if vacancy.universe is not Universe.MODULE
        ),
        sorted((name, item) for (own, name), item in PRELUDE.items() if own is vacancy.universe),
        ((name, item) for (own, name), item in PRELUDE.items() if own is Universe.MODULE),
        _items_of(PACKAGES, Universe.MODULE).items(),
        ((name, Module(name)) for name in (files.names(()) if files else ())),
    ):
        for name, item in found:
            items.setdefault(name, item)
    return items


def _described(items: Mapping[str, object], analysis: Analysis) -> list[Candidate]:
    words = (name for name in items if name.isidentifier() or "://" in name)
    described = ((name, describe(name, items[name], analysis)) for name in words if name != BLANK)
    return [(name, description) for name, description in described if description]


def _erased(scheme: Scheme, type_: Type) -> Type:
    """A generic then stands for its bound, or for anything."""
    bounds = {
        g: ERROR if g.bound is UNKNOWN or g.bound.has_generics else g.bound for g in scheme.generics
    }
    return substitute(type_, bounds)


def _parameters(item: object, position: int, analysis: Analysis) -> list[Type]:
    return [
        _erased(scheme, parameter)
        for scheme in schemes_of(item, analysis)
        if isinstance(scheme.type, ClosureType)
        for parameter in scheme.type.parameters[position : position + 1]
    ]


def _fits(found: Type, wanted: Type) -> bool:
    return found.has_holes or wanted.has_holes or is_subtype(found, wanted)


def _takes(item: object, subject: Type, analysis: Analysis) -> bool:
    wanted = _parameters(item, 0, analysis)
    return isinstance(item, Module | SpecialForm) or any(_fits(subject, each) for each in wanted)


def _for_argument(
    items: dict[str, object], call: hir.Apply, position: int, analysis: Analysis
) -> dict[str, object]:
    """What fits the parameter comes first. An entity type is offered only where it fits."""
    ontology, wanted = analysis.ontology, _parameters(call.function, position, analysis)
    assert ontology
    followed = ontology.all_types
    if call.function in HOPS and position:
        given = entity_urls(analysis.type_of(call.arguments[0].value), ontology) or followed
        near, far = HOPS[call.function]
        joins = (({link}, {a}, b) for link, own in ontology.joins.items() for a, b in own.items())
        followed = frozenset().union(*(each[far] for each in joins if given & each[near]))

    def fits(item: object) -> bool:
        if isinstance(item, Kind):
            kind = KindType(entity_of(item.urls, ontology))
            is_asked = any(isinstance(each, KindType) and _fits(kind, each) for each in wanted)
            return is_asked and bool(item.urls & followed)
        is_value = isinstance(item, hir.Variable)
        return is_value and any(
            _fits(s.type, w) for s in schemes_of(item, analysis) for w in wanted
        )

    fitting = {name: item for name, item in items.items() if fits(item)}
    return fitting | {name: item for name, item in items.items() if not isinstance(item, Kind)}
