"""The names and types of a text, however broken."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from compiler.check.checker import check, principal_of
from compiler.check.typing import Typing
from compiler.diagnostics.diagnostic import Report
from compiler.diagnostics.source import Source, Span, Syntax
from compiler.ontology.ontology import Ontology
from compiler.pipeline import reporting
from compiler.quirrel.front import check_quirrel
from compiler.resolve import hir
from compiler.resolve.resolver import resolve
from compiler.resolve.rules import Rules
from compiler.resolve.sightings import Sighting, Sightings
from compiler.resolve.surroundings import Surroundings
from compiler.resolve.traversal import walk
from compiler.types.kinds import ERROR, Type
from compiler.types.substitution import solved


@dataclass
class Analysis:
    source: Source
    report: Report
    sightings: Sightings = field(default_factory=Sightings)
    root: hir.Node | None = None
    typing: Typing = field(default_factory=Typing)
    ontology: Ontology | None = None
    """None if the text touches no graph."""

    _principal: dict[hir.Variable, Type | None] = field(default_factory=dict)

    def principal_type(self, variable: hir.Variable) -> Type | None:
        """Of a function whose uses each have their own type."""
        if variable not in self._principal:
            self._principal[variable] = principal_of(variable, self.typing, self.ontology)
        return self._principal[variable]

    def nodes(self) -> Iterator[hir.Node]:
        """Without those of its modules."""
        everything = walk(self.root) if self.root else ()
        return (node for node in everything if node.span.source is self.source)

    def type_of(self, node: hir.Node) -> Type:
        return solved(self.typing.types.get(node, ERROR))

    def sighting_at(self, offset: int) -> Sighting | None:
        """Between two names, the one that starts there. An operator counts as its function."""
        near = [each for each in self.sightings.seen if self.touches(each.name.span, offset)]
        return max(reversed(near), key=lambda each: _claim(each, offset), default=None)

    def touches(self, span: Span, offset: int) -> bool:
        return span.source is self.source and span.start <= offset <= span.end


def _claim(sighting: Sighting, offset: int) -> tuple[bool, bool, bool]:
    span = sighting.name.span
    is_spelt_out = span.text.strip("`") == sighting.name.text
    return is_spelt_out and span.text[-1:].isalnum(), offset < span.end, is_spelt_out


def analyse(source: Source, surroundings: Surroundings) -> Analysis:
    analysis = Analysis(source, Report(surroundings.check_in, is_lenient=True))
    with reporting(source, analysis.report):
        if source.syntax is Syntax.QUIRREL:  # it has names, but no HIR
            check_quirrel(source, surroundings, analysis.report, analysis.sightings)
            return analysis
        resolved = resolve(source, surroundings, Rules(), analysis.report, analysis.sightings)
        analysis.root, analysis.ontology = resolved.root, resolved.ontology
        _, analysis.typing = check(resolved, analysis.report)
    return analysis
