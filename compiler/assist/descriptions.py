"""What to say about a thing that a name stands for."""

from enum import StrEnum, auto
from itertools import takewhile
from typing import NamedTuple

from compiler.assist.analysis import Analysis
from compiler.diagnostics.source import Span
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import base_url
from compiler.quirrel.names import Summary
from compiler.resolve import hir
from compiler.resolve.types import Named
from compiler.stdlib.function import Function
from compiler.stdlib.graph.heads import Kind
from compiler.stdlib.module import Module, SpecialForm
from compiler.types.cases import entity_urls
from compiler.types.graph import root_types, type_names
from compiler.types.kinds import (
    ERROR,
    UNKNOWN,
    ClosureType,
    Definition,
    Generic,
    Intersection,
    Opaque,
    Type,
)
from compiler.types.relations import RelationalFunction
from compiler.types.substitution import Scheme, solved


class Role(StrEnum):
    VARIABLE = auto()
    FUNCTION = auto()
    PROPERTY = auto()
    ENTITY = auto()
    LINK = auto()
    TYPE = auto()
    MODULE = auto()
    KEYWORD = auto()


class Description(NamedTuple):
    role: Role
    detail: str
    """A type, or a signature on each line."""
    about: str = ""
    """Plain text, which may come from users."""


class Form(NamedTuple):
    parameters: tuple[str, ...]
    about: str


FORMS = {
    SpecialForm.IF: Form(("test", "then", "else"), "A choice. With no `else` it is an `Option`."),
    SpecialForm.AS: Form(("value", "type"), "The value, seen as of a wider type."),
    SpecialForm.LET: Form(("name", "value", "body"), "Gives a value a name."),
    SpecialForm.REC: Form(("name", "function", "body"), "Names a function that may call itself."),
    SpecialForm.CASE: Form(("value", "pattern", "result"), "The result of the first that fits."),
    SpecialForm.IS: Form(("value", "type"), "Whether the value has the type."),
    SpecialForm.TAG: Form(("name", "value"), "A value with a tag."),
    SpecialForm.OPTIONAL: Form(("type",), "In the type of a struct, a field that may be missing."),
    SpecialForm.CHECKED_ACCESS: Form(("value", "field"), "A field, or null if it has none."),
    SpecialForm.COMPREHENSION: Form(("type", "names", "relation"), "A type, for each tuple."),
    SpecialForm.MERGE: Form(("left", "right"), "The fields of both. Of two, the right one counts."),
    SpecialForm.MERGE_DEEP: Form(("left", "right"), "A merge that also merges the structs inside."),
    SpecialForm.WITHOUT: Form(("struct", "field"), "The struct, less the fields that are named."),
    SpecialForm.TYPE: Form(("name", "type", "body"), "Gives a type a name."),
    SpecialForm.NEWTYPE: Form(("name", "type", "body"), "Makes a type of its own."),
    SpecialForm.USE: Form(("path", "imports", "body"), "Imports the items of a module."),
    SpecialForm.FN: Form(("generics", "parameters", "result", "body"), "A function."),
    SpecialForm.INPUT: Form(("name", "type", "default"), "A value that is given for each run."),
    SpecialForm.ACCESS: Form(("value", "field"), "A property or a field."),
    SpecialForm.INDEX: Form(("value", "key"), "An element of a list or a dict, or null."),
}


def describe(name: str, item: object, analysis: Analysis) -> Description | None:
    match item:
        case hir.Variable():
            scheme = scheme_of(item, analysis)
            if isinstance(general := analysis.principal_type(item), RelationalFunction):
                return Description(Role.FUNCTION, f"{name}: {general}", comment_above(item.span))
            if isinstance(scheme.type, ClosureType):
                lines = (signature(name, each) for each in schemes_of(item, analysis))
                return Description(Role.FUNCTION, "\n".join(lines), comment_above(item.span))
            about = about_type(scheme.type, analysis.ontology) or comment_above(item.span)
            return Description(Role.VARIABLE, str(scheme.type), about)
        case Function():
            lines = (signature(name, each.scheme) for each in item.overloads)
            return Description(Role.FUNCTION, "\n".join(dict.fromkeys(lines)), item.summary)
        case SpecialForm():
            parameters, about = FORMS[item]
            return Description(Role.KEYWORD, f"{name}({', '.join(parameters)})", about)
        case Kind() if analysis.ontology:
            return describe_entity_type(item.urls, analysis.ontology)
        case Named(definition) | (Definition() as definition):
            return Description(Role.TYPE, _declaration(definition))
        case Generic():
            return Description(
                Role.TYPE, name if item.bound is UNKNOWN else f"{name}: {item.bound}"
            )
        case Summary(is_function, detail, about):
            return Description(Role.FUNCTION if is_function else Role.VARIABLE, detail, about)
        case Module():
            return Description(Role.MODULE, f"module {item.name}")
    return None


def scheme_of(variable: hir.Variable, analysis: Analysis) -> Scheme:
    generics, type_ = analysis.typing.variables.get(variable, Scheme((), ERROR))
    if template := analysis.typing.templates.get(variable):
        type_ = analysis.typing.types.get(template.closure, type_)
    return Scheme(generics, solved(type_))


def schemes_of(item: object, analysis: Analysis) -> list[Scheme]:
    if isinstance(item, Function):
        return [each.scheme for each in item.overloads]
    if not isinstance(item, hir.Variable):
        return []
    general = analysis.principal_type(item)
    if not isinstance(general, ClosureType | Intersection):
        return [scheme_of(item, analysis)]
    paths = general.parts if isinstance(general, Intersection) else (general,)
    return [
        Scheme(each.generics, ClosureType(each.parameters, each.result, each.labels))
        for each in paths
        if isinstance(each, ClosureType)
    ]


def parameters_of(type_: ClosureType) -> list[str]:
    if len(type_.labels) != len(type_.parameters):
        return list(map(str, type_.parameters))
    return [f"{label}: {each}" for label, each in zip(type_.labels, type_.parameters, strict=True)]


def signature(name: str, scheme: Scheme) -> str:
    assert isinstance(scheme.type, ClosureType)
    generics = str(scheme).removeprefix("fn").removesuffix(str(scheme.type).removeprefix("fn"))
    return f"{name}{generics}({', '.join(parameters_of(scheme.type))}) -> {scheme.type.result}"


def _declaration(definition: Definition) -> str:
    shown, body = definition(*definition.parameters), definition.body
    if definition.is_built_in:
        return f"type {shown}"
    return (
        f"newtype {shown} = {body.inner}" if isinstance(body, Opaque) else f"type {shown} = {body}"
    )


def comment_above(place: Span) -> str:
    """The line comments that stand right before the line of a declaration."""
    lines, (line, column) = place.source.lines, place.position
    if lines[line - 1][: column - 1].strip(' \t[",') not in (
        "let",
        "let rec",
        "rec",
        "type",
        "newtype",
    ):
        return ""
    earlier = (each.strip() for each in reversed(lines[: line - 1]))
    comments = list(takewhile(lambda each: each.startswith("//"), earlier))
    return " ".join(each.lstrip("/ ") for each in reversed(comments))


# The ontology


def kinds_of(ontology: Ontology) -> list[Kind]:
    """Every entity type as a query names it. The links come last."""
    names = {ontology.type_name(url): base_url(url) for url in ontology.all_types}
    kinds = (Kind(name, ontology.subtypes(base)) for name, base in names.items())
    return sorted(kinds, key=lambda kind: (kind.urls <= ontology.link_types, kind.name))


def root_type(urls: frozenset[str], ontology: Ontology) -> str | None:
    """The newest version of the one type that covers these, if there is one."""
    found = set(map(base_url, root_types(urls, ontology)))
    return ontology.newest[found.pop()] if len(found) == 1 else None


def about_type(type_: Type, ontology: Ontology | None) -> str:
    root = ontology and root_type(entity_urls(type_, ontology), ontology)
    return ontology.entity_types[root].definition.description if ontology and root else ""


def describe_entity_type(urls: frozenset[str], ontology: Ontology) -> Description:
    root = root_type(urls, ontology)
    about = ontology.entity_types[root].definition.description if root else ""
    if urls and urls <= ontology.link_types:
        joins = [each for url in urls for each in ontology.joins[url].items()]
        sources = frozenset(source for source, _ in joins)
        targets = frozenset().union(*(reached for _, reached in joins))
        ends = (" | ".join(type_names(each, ontology)) for each in (sources, targets))
        return Description(Role.LINK, " → ".join(ends) if joins else "link", about)
    slots = ontology.entity_types[root].slots if root else {}
    names = ", ".join(ontology.property_names[each] for each in slots)
    return Description(Role.ENTITY, f"({names})" if names else "entity", about)


def about_property(base: str, ontology: Ontology) -> str:
    versions = [each for url, each in ontology.property_types.items() if base_url(url) == base]
    return versions[-1].description if versions else ""
