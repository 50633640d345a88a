"""MIR as text."""

from collections.abc import Iterator

from compiler.explain.reads import ReadPrinter, literal, name_of
from compiler.ontology.ontology import Ontology
from compiler.plan import mir
from compiler.plan.mir import Block, Instruction
from compiler.plan.operators import (
    Read,
)
from compiler.plan.placement.translation import Translator
from compiler.stdlib.function import Implementation


def print_program(program: Block, ontology: Ontology) -> str:
    return "\n".join(_ProgramPrinter(ontology).lines(program))


class _ProgramPrinter:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology, self._names = ontology, dict[Instruction, str]()

    def _name(self, value: Instruction) -> str:
        if isinstance(value.operation, mir.Constant):
            return literal(value.operation.value)
        return self._names.setdefault(value, f"%{len(self._names)}")

    def lines(self, block: Block) -> Iterator[str]:
        for each in block.instructions:
            if isinstance(each.operation, mir.Constant):
                continue
            title, *clauses = self._operation(each.operation)
            text = " ".join([title, *map(self._name, each.operands)])
            yield text if each.operation is mir.Control.GUARD else f"{self._name(each)} = {text}"
            yield from (f"  | {clause}" for clause in clauses)
            for inner in each.blocks:
                yield f"  ({', '.join(map(self._name, inner.parameters))}) ->"
                yield from (f"    {line}" for line in self.lines(inner))
        yield f"give {self._name(block.result)}"

    def _operation(self, operation: mir.Operation) -> list[str]:
        match operation:
            case Implementation():
                return [name_of(operation)]
            case mir.Build(kind, names):
                return [f"{kind}({', '.join(names)})" if names else kind]
            case mir.Field(name):
                return [f".{name}"]
            case mir.Fetch(read):
                return ["fetch", *ReadPrinter(read, self._ontology).clauses()]
            case mir.Query():
                relation, entities = Translator(self._ontology).scan(operation)
                read = Read(relation, (), (), (*entities[len(entities) - operation.outer_count :],))
                return ["query", *ReadPrinter(read, self._ontology).clauses()[:-1]]
            case mir.Group(key_count, aggregates):
                return [f"group({', '.join(['key'] * key_count + [a.name for a in aggregates])})"]
            case mir.Order(descending):
                return [f"order({', '.join('desc' if each else 'asc' for each in descending)})"]
            case mir.At(axes):
                return [f"at({', '.join(axes)})"]
            case mir.Pipe() | mir.Control():
                return [operation.name.lower()]
        return ["route"]
