"""What the parts of the checker share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from compiler.check.facts import Facts, place_of
from compiler.check.typing import Typing
from compiler.diagnostics.diagnostic import Diagnostic, Label, Report
from compiler.diagnostics.source import Span
from compiler.ontology.ontology import Ontology
from compiler.resolve import hir
from compiler.types.inference.constraints import Origin
from compiler.types.inference.deferred import Deferred
from compiler.types.inference.regions import Inference
from compiler.types.kinds import ERROR, NULL, Type


@dataclass
class Context:
    infer: Callable[[hir.Node, Type | None], Type]
    """The second argument is the type that the place expects, as far as that is known. It only
    guides: whoever passes it still has to require it."""
    ontology: Ontology | None
    report: Report
    apart: "Callable[[], Context]"
    """Starts a check of its own, whose errors and findings stay out of this one."""
    inference: Inference = field(default_factory=Inference)
    typing: Typing = field(default_factory=Typing)
    refines: bool = True
    """Whether tests narrow, and functions are copied for each use."""
    has_narrowed: bool = False
    facts: Facts = ()
    """What the tests around the place at hand have shown."""
    known_calls: dict[hir.Variable, Callable[[hir.Call], Type]] = field(default_factory=dict)
    """Functions whose calls are typed in a way of their own."""
    paths_of: hir.Case | None = None
    """The `case` whose arms are to be followed one at a time."""
    _blamed: set[object] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.deferred = Deferred(self.inference)

    @property
    def problems(self) -> int:
        return self.report.errors + len(self.inference.conflicts) + len(self.inference.unverified)

    @contextmanager
    def knowing(self, facts: Facts) -> Iterator[None]:
        """These facts, in place of those before."""
        before, self.facts = self.facts, facts
        try:
            yield
        finally:
            self.facts = before

    def infer_given(self, facts: Facts, node: hir.Node, hint: Type | None) -> Type:
        with self.knowing((*self.facts, *facts)):
            return self.infer(node, hint)

    def narrowed(self, node: hir.Node, type_: Type) -> Type:
        place = place_of(node) if self.facts and self.refines else None
        for fact in self.facts:
            # What is known to be null keeps its type, so that its fields still read as null.
            if fact.place == place and not (fact.passes and fact.test is NULL):
                type_ = self.deferred.split(type_, fact.test, node.span)[not fact.passes]
                self.has_narrowed = True
        return type_

    def fail(self, diagnostic: Diagnostic) -> Type:
        """One place gets one error, however many types flow to it."""
        if diagnostic.span not in self._blamed:
            self._blamed.add(diagnostic.span)
            source = self.inference.arriving
            if source and not _overlap(source.span, diagnostic.span):
                label = Label(source.span, "the value comes from here")
                diagnostic = replace(diagnostic, labels=(*diagnostic.labels, label))
            self.report.add(diagnostic)
        return ERROR

    def ascribe(self, value: hir.Node, annotation: hir.Annotation, role: str) -> Type:
        region = self.inference.begin()
        expected = self.inference.adopt(annotation.type)
        self.require(value, expected, role, annotation)
        result = self.inference.end(region, expected)
        return result if expected.has_holes else expected

    def require(
        self, node: hir.Node, expected: Type, role: str, given_at: hir.Annotation | None = None
    ) -> None:
        origin = Origin(hir.result_of(node).span, role, given_at.span if given_at else None)
        self.inference.require(self.infer(node, expected), expected, origin)


def _overlap(one: Span, other: Span) -> bool:
    return one.source is other.source and one.start < other.end and other.start < one.end
