"""What the parts of the checker share."""

from collections.abc import Callable
from dataclasses import dataclass, field

from compiler.check.typing import Typing
from compiler.diagnostics.diagnostic import Diagnostic, Report
from compiler.ontology.ontology import Ontology
from compiler.resolve import hir
from compiler.types.inference.constraints import Origin
from compiler.types.inference.regions import Inference
from compiler.types.kinds import ERROR, Type


@dataclass
class Context:
    infer: Callable[[hir.Node, Type | None], Type]
    """The second argument is the type that the place expects, as far as that is known. It only
    guides: whoever passes it still has to require it."""
    ontology: Ontology | None
    report: Report
    inference: Inference = field(default_factory=Inference)
    typing: Typing = field(default_factory=Typing)
    _blamed: set[object] = field(default_factory=set)

    def fail(self, diagnostic: Diagnostic) -> Type:
        """One place gets one error, however many types flow to it."""
        if diagnostic.span not in self._blamed:
            self._blamed.add(diagnostic.span)
            self.report.add(diagnostic)
        return ERROR

    def require(
        self, node: hir.Node, expected: Type, role: str, given_at: hir.Annotation | None = None
    ) -> None:
        origin = Origin(hir.result_of(node).span, role, given_at.span if given_at else None)
        self.inference.require(self.infer(node, expected), expected, origin)
