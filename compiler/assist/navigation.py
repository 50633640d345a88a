"""Where a name is declared, and all the places that must change with it."""

from collections import Counter
from dataclasses import replace

from compiler.assist.analysis import Analysis, analyse
from compiler.assist.descriptions import root_type
from compiler.assist.edits import Edit, RefusalError, edited
from compiler.diagnostics.diagnostic import Severity
from compiler.diagnostics.source import Span, Syntax
from compiler.format.readable import spell
from compiler.ontology.schemas import base_url
from compiler.resolve import hir
from compiler.resolve.surroundings import Surroundings
from compiler.stdlib.graph.heads import Kind
from compiler.syntax import ast
from compiler.syntax.quirrel.lexer import KEYWORDS


def definition(analysis: Analysis, offset: int) -> Span | str | None:
    """A place, perhaps in a module, or the base URL of a type of the ontology."""
    for node in analysis.nodes():
        if isinstance(node, hir.Access) and analysis.touches(node.field.span, offset):
            return next(iter(analysis.typing.property_urls.get(node, ())), None)
    if not (sighting := analysis.sighting_at(offset)):
        return None
    declarations = (each for each in analysis.sightings.seen if each.declaration is each.name)
    first = next((each.name.span for each in declarations if each.item is sighting.item), None)
    if first and first.source is not analysis.source:
        return first
    if sighting.declaration:
        return sighting.declaration.span
    if isinstance(sighting.item, Kind) and analysis.ontology:
        root = root_type(sighting.item.urls, analysis.ontology)
        return root and base_url(root)
    return first


def occurrences(analysis: Analysis, offset: int) -> list[ast.Name]:
    """Of the name there, in the order of the text. It refuses a name that is not the file's own."""
    sighting = analysis.sighting_at(offset)
    declaration = sighting and sighting.declaration
    seen = [each for each in analysis.sightings.seen if each.name.span.source is analysis.source]
    # An import with no `as` both declares a name and looks it up in a module.
    foreign = {
        each.name.span
        for each in seen
        if not each.declaration and each.name.text == each.name.span.text
    }
    if not (sighting and declaration) or declaration.span in foreign:
        raise RefusalError("only a name that this file declares can be renamed")
    names = [
        each.name for each in seen if each.declaration and each.declaration.span == declaration.span
    ]
    names += _labels_of(sighting.item, analysis)
    return sorted({name.span: name for name in names}.values(), key=lambda name: name.span.start)


def rename(analysis: Analysis, offset: int, name: str, surroundings: Surroundings) -> list[Edit]:
    places = [each.span for each in occurrences(analysis, offset)]
    # The tic of a Quirrel variable says how it is passed, so it stays.
    tic = "'" * places[0].text.startswith("'")
    if not _is_name(name := name.removeprefix(tic), analysis.source.syntax):
        raise RefusalError(f"`{name}` cannot be a name: use one word that is no keyword")
    edits = [Edit(place.start, place.end, tic + name) for place in places]
    source = analysis.source
    after = analyse(replace(source, text=edited(source.text, edits)), surroundings)
    if _bindings(after) != _bindings(analysis) or _errors(after) - _errors(analysis):
        raise RefusalError(f"the query would mean something else with `{name}`: take another name")
    return edits


def _is_name(name: str, syntax: Syntax) -> bool:
    if syntax is not Syntax.QUIRREL:
        return name.isidentifier() and spell(name) == name
    return name.rstrip("'").isidentifier() and name not in KEYWORDS


def _labels_of(parameter: object, analysis: Analysis) -> list[ast.Name]:
    """Where calls give an argument by its name."""
    blocks = (node for node in analysis.nodes() if isinstance(node, hir.Block))
    functions = {
        binding.variable
        for block in blocks
        for binding in block.bindings
        if isinstance(binding.value, hir.Closure) and parameter in dict(binding.value.parameters)
    }
    return [
        argument.label
        for node in analysis.nodes()
        if isinstance(node, hir.Call) and isinstance(node.callee, hir.Reference)
        for argument in node.arguments
        if node.callee.variable in functions and argument.label
        if isinstance(parameter, hir.Variable) and argument.label.text == parameter.name
    ]


def _bindings(analysis: Analysis) -> list[int | None]:
    """For each name in turn, the number of its declaration."""
    numbers: dict[Span, int] = {}
    return [
        numbers.setdefault(each.declaration.span, len(numbers)) if each.declaration else None
        for each in analysis.sightings.seen
    ]


def _errors(analysis: Analysis) -> Counter[str]:
    found = analysis.report.diagnostics
    return Counter(each.code for each in found if each.severity is Severity.ERROR)
