"""Expressions as MIR."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NoReturn

from compiler.check.typing import Typing
from compiler.ontology.ontology import Ontology
from compiler.plan.inputs import missing_input
from compiler.plan.lowering.context import Lowering
from compiler.plan.lowering.functions import lower_operator
from compiler.plan.lowering.matches import lower_match
from compiler.plan.lowering.writes import lower_write
from compiler.plan.mir import Block, Build, Control, Field, Instruction
from compiler.resolve import hir
from compiler.stdlib.core.comparison import EQUAL
from compiler.stdlib.core.logic import AND, OR
from compiler.stdlib.core.wrappers import NONE, OR_ELSE, SOME
from compiler.stdlib.function import Implementation, always, quick
from compiler.stdlib.kernel import INDEX
from compiler.stdlib.records import Reshape
from compiler.stdlib.std.dicts import FROM_ENTRIES
from compiler.stdlib.variants import PAYLOAD, Tagging, TypeTest
from compiler.values.kinds import Value

_WRAP_IN_SOME = Implementation(quick(SOME))


def lower(root: hir.Node, typing: Typing, inputs: Mapping[str, Value], ontology: Ontology) -> Block:
    lowering = _Expressions(typing, inputs, ontology)
    return lowering.block(root.span, 0, partial(lowering.value, root))


class _Expressions(Lowering):
    def __init__(self, typing: Typing, inputs: Mapping[str, Value], ontology: Ontology) -> None:
        super().__init__(typing, ontology)
        self._inputs = inputs

    def value(self, node: hir.Node) -> Instruction:
        if node in self.computed:
            return self.computed[node]
        span, value = node.span, self.value
        match node:
            case hir.Reference():
                return self.variables[self.typing.instance_at.get(node, node.variable)]
            case hir.Constant():
                return self.constant(node.value, span)
            case hir.Apply():
                return self._apply(node)
            case hir.Access():
                field = Field(node.field.text, self.typing.property_urls.get(node, ()))
                return self.emit(field, span, value(node.subject))
            case hir.Index():
                return self.emit(INDEX, span, value(node.subject), value(node.key))
            case hir.Call():
                return self.emit(Control.CALL, span, value(node.callee), *self.arguments(node))
            case hir.Closure():
                count = len(node.parameters) + bool(node.itself)
                body = self.block(span, count, partial(self._closure, node))
                kind = Control.RECURSIVE if node.itself else Control.CLOSURE
                return self.emit(kind, span, blocks=[body])
            case hir.Block():
                for binding in node.bindings:
                    for each in self._standing_for(binding):
                        self.variables[each.variable] = value(each.value)
                return value(node.body)
            case hir.If():
                return self._if(node)
            case hir.Case():
                return self._arms(node.arms, value(node.subject))
            case hir.Test():
                return self.emit(TypeTest.of(node.test.type), span, value(node.value))
            case hir.Tagged():
                return self.emit(Tagging.of(node.tag), span, value(node.value))
            case hir.Payload():
                return self.emit(PAYLOAD, span, value(node.subject))
            case hir.Reshape():
                return self.emit(Reshape.of(node.reshaping), span, *map(value, node.operands))
            case hir.Ascription():
                return value(node.value)
            case hir.Input():
                return self._input(node)
            case hir.Record():
                names = tuple([name for name, _ in node.fields])
                return self.emit(
                    Build("struct", names), span, *[value(each) for _, each in node.fields]
                )
            case hir.Tuple() | hir.List():
                build = Build("tuple" if isinstance(node, hir.Tuple) else "list")
                return self.emit(build, span, *[value(element) for element in node.elements])
            case hir.Dict():
                pairs = [
                    self.emit(Build("tuple"), span, value(k), value(v)) for k, v in node.entries
                ]
                return self.emit(
                    FROM_ENTRIES.implementation, span, self.emit(Build("list"), span, *pairs)
                )
            case hir.Match():
                return lower_match(self, node)
            case hir.Write():
                return lower_write(self, node)
        raise AssertionError(f"a query that runs has no {type(node).__name__}")

    def _closure(self, node: hir.Closure, *parameters: Instruction) -> Instruction:
        names = [*(each for each, _ in node.parameters), *filter(None, [node.itself])]
        self.variables.update(zip(names, parameters, strict=True))
        return self.value(node.body)

    def _standing_for(self, binding: hir.Binding) -> Sequence[hir.Binding]:
        if binding.variable not in self.typing.templates:
            return (binding,)
        return self.typing.instances.get(binding.variable, ())

    def _arms(self, arms: Sequence[hir.Arm], subject: Instruction) -> Instruction:
        """The checker has shown that what is left for the last arm passes its test."""
        first, span = arms[0], arms[0].test.span
        self.variables[first.variable] = subject
        if len(arms) == 1:
            return self.value(first.body)
        return self._branch(
            self.emit(TypeTest.of(first.test.type), span, subject),
            partial(self.value, first.body),
            partial(self._arms, arms[1:], subject),
        )

    def _branch(
        self,
        test: Instruction,
        then: Callable[[], Instruction],
        otherwise: Callable[[], Instruction],
    ) -> Instruction:
        blocks = [self.block(test.span, 0, then), self.block(test.span, 0, otherwise)]
        return self.emit(Control.BRANCH, test.span, test, blocks=blocks)

    def _if(self, node: hir.If) -> Instruction:
        test, then = self.value(node.test), partial(self.value, node.then)
        if node.otherwise:
            return self._branch(test, then, partial(self.value, node.otherwise))
        nothing = partial(self.constant, NONE(), node.span)
        return self._branch(test, lambda: self.emit(_WRAP_IN_SOME, node.span, then()), nothing)

    def _apply(self, node: hir.Apply) -> Instruction:
        if operator := lower_operator(self, node):
            return operator
        implementation = self.typing.overloads[node].implementation
        if node.function not in (AND, OR, OR_ELSE):
            return self.emit(implementation, node.span, *self.arguments(node))
        first, second = (node.arguments[position].value for position in self.positions(node))
        left, right = self.value(first), partial(self.value, second)
        if node.function is AND:
            return self._branch(left, right, partial(self.constant, False, node.span))
        if node.function is OR:
            return self._branch(left, partial(self.constant, True, node.span), right)
        if isinstance(second, hir.Constant | hir.Reference):
            return self.emit(implementation, node.span, left, right())
        is_null = self.emit(EQUAL.implementation, node.span, left, self.constant(None, node.span))
        return self._branch(is_null, right, lambda: left)

    def _input(self, node: hir.Input) -> Instruction:
        if node.name.text in self._inputs:
            return self.constant(self._inputs[node.name.text], node.span)
        if node.default:
            return self.value(node.default)

        def fail(_: object) -> NoReturn:
            raise missing_input(node.name.text, self.typing.inputs, self._inputs)

        # It is needed only if evaluation reaches it.
        return self.emit(Implementation(fail, may_fail=always), node.span)
