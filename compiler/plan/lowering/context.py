"""What the parts of the lowering share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from compiler.check.typing import Typing
from compiler.ontology.ontology import Ontology
from compiler.plan.builder import Builder
from compiler.plan.mir import Instruction
from compiler.resolve import hir
from compiler.types.cases import entity_urls
from compiler.types.kinds import Type
from compiler.types.substitution import solved


class Lowering(Builder, ABC):
    def __init__(self, typing: Typing, ontology: Ontology) -> None:
        super().__init__()
        self.typing, self.ontology = typing, ontology
        self.variables: dict[hir.Variable, Instruction] = {}
        self.computed: dict[hir.Node, Instruction] = {}
        """The keys and aggregates of the group at hand."""

    @abstractmethod
    def value(self, node: hir.Node) -> Instruction: ...

    def arguments(self, node: hir.Apply | hir.Call) -> list[Instruction]:
        """Evaluated as they are written, and passed in the order of the parameters."""
        values = [self.value(argument.value) for argument in node.arguments]
        return [values[position] for position in self.positions(node)]

    def positions(self, node: hir.Apply | hir.Call) -> list[int] | range:
        return self.typing.positions.get(node, range(len(node.arguments)))

    def type_of(self, node: hir.Node) -> Type:
        return solved(self.typing.types[node])

    def entity_urls(self, type_: Type) -> frozenset[str]:
        return entity_urls(type_, self.ontology)

    @contextmanager
    def binding(self, values: Iterable[tuple[hir.Variable, Instruction]]) -> Iterator[None]:
        inside = dict(values)
        outside = {each: self.variables[each] for each in inside if each in self.variables}
        self.variables |= inside
        yield
        self.variables |= outside
