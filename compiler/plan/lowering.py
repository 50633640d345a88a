"""Turns a well-typed HIR into MIR."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NoReturn

from compiler.check.typing import Typing
from compiler.plan.builder import Builder
from compiler.plan.inputs import missing_input
from compiler.plan.mir import Block, Build, Constant, Control, Field, Instruction, Query
from compiler.resolve import hir
from compiler.stdlib.core.comparison import EQUAL
from compiler.stdlib.core.logic import AND, OR
from compiler.stdlib.core.wrappers import NONE, OR_ELSE, SOME
from compiler.stdlib.function import Implementation, always, quick
from compiler.stdlib.graph.pipeline import ENTITIES, HAS_KIND, Kind
from compiler.stdlib.kernel import INDEX
from compiler.stdlib.std.dicts import FROM_ENTRIES
from compiler.values.kinds import Value

_WRAP_IN_SOME = Implementation(quick(SOME))


def lower(
    root: hir.Node, typing: Typing, inputs: Mapping[str, Value], all_types: frozenset[str]
) -> Block:
    lowering = _Lowering(typing, inputs, all_types)
    return lowering.block(root.span, 0, partial(lowering.value, root))


class _Lowering(Builder):
    def __init__(
        self, typing: Typing, inputs: Mapping[str, Value], all_types: frozenset[str]
    ) -> None:
        super().__init__()
        self._typing, self._inputs, self._all_types = typing, inputs, all_types
        self._variables: dict[hir.Variable, Instruction] = {}

    def value(self, node: hir.Node) -> Instruction:
        span, value = node.span, self.value
        match node:
            case hir.Reference():
                return self._variables[node.variable]
            case hir.Constant():
                return self.constant(node.value, span)
            case hir.Apply():
                return self._apply(node)
            case hir.Access():
                field = Field(node.field.text, self._typing.property_urls.get(node, ()))
                return self.emit(field, span, value(node.subject))
            case hir.Index():
                return self.emit(INDEX, span, value(node.subject), value(node.key))
            case hir.Call():
                return self.emit(Control.CALL, span, value(node.callee), *self._arguments(node))
            case hir.Closure():
                body = self.block(span, len(node.parameters), partial(self._closure, node))
                return self.emit(Control.CLOSURE, span, blocks=[body])
            case hir.Block():
                for binding in node.bindings:
                    self._variables[binding.variable] = value(binding.value)
                return value(node.body)
            case hir.If():
                return self._if(node)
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
                return self._match(node)
        raise AssertionError(f"a query that runs has no {type(node).__name__}")

    def _closure(self, node: hir.Closure, *parameters: Instruction) -> Instruction:
        self._variables.update(zip([each for each, _ in node.parameters], parameters, strict=True))
        return self.value(node.body)

    def _arguments(self, node: hir.Apply | hir.Call) -> list[Instruction]:
        """Evaluated as they are written, and passed in the order of the parameters."""
        values = [self.value(argument.value) for argument in node.arguments]
        return [values[position] for position in self._positions(node)]

    def _positions(self, node: hir.Apply | hir.Call) -> list[int] | range:
        return self._typing.positions.get(node, range(len(node.arguments)))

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
        if node.function is ENTITIES:
            return self._entities(node)
        implementation = self._typing.overloads[node].implementation
        if node.function not in (AND, OR, OR_ELSE):
            return self.emit(implementation, node.span, *self._arguments(node))
        first, second = (node.arguments[position].value for position in self._positions(node))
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
            raise missing_input(node.name.text, self._typing.inputs, self._inputs)

        # It is needed only if evaluation reaches it.
        return self.emit(Implementation(fail, may_fail=always), node.span)

    # Queries

    def _entities(self, node: hir.Apply) -> Instruction:
        labels = self._typing.overloads[node].signature.labels
        given = dict(zip(labels, self._arguments(node), strict=True))
        kind, types = given.get("type"), self._all_types
        match kind and kind.operation:
            case Constant(Kind(urls=types)):
                kind = None

        def body(entity: Instruction) -> Instruction:
            if kind:
                self.emit(Control.GUARD, node.span, self.emit(HAS_KIND, node.span, entity, kind))
            return entity

        query = Query((types,), has_axes="axes" in given)
        axes = [given["axes"]] if query.has_axes else []
        return self.emit(query, node.span, *axes, blocks=[self.block(node.span, 1, body)])

    def _match(self, pattern: hir.Match) -> Instruction:
        candidates = self._typing.candidates[pattern]
        outer = [variable for variable in candidates if variable not in pattern.variables]
        scanned = [*pattern.variables, *outer]
        places = {variable: place for place, variable in enumerate(scanned)}
        query = Query(
            tuple(candidates[variable] or frozenset() for variable in scanned),
            tuple(
                (
                    places[each.link.variable],
                    places[each.source.variable],
                    places[each.target.variable],
                )
                for each in pattern.connections
            ),
            tuple(range(len(pattern.variables), len(scanned))),
        )

        def body(*entities: Instruction) -> Instruction:
            self._variables.update(zip(pattern.variables, entities, strict=False))
            if pattern.condition:
                self.emit(Control.GUARD, pattern.condition.span, self.value(pattern.condition))
            return self.value(pattern.result) if pattern.result else self.constant((), pattern.span)

        operands = [self._variables[variable] for variable in outer]
        block = self.block(pattern.span, len(scanned), body)
        return self.emit(query, pattern.span, *operands, blocks=[block])
