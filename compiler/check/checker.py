"""Gives each HIR node a type. After an error it carries on with `Never`."""

from dataclasses import dataclass, field
from typing import assert_never

from compiler.check import errors, patterns
from compiler.check.fields import Field, look_up
from compiler.check.patterns import Candidates
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.ontology.ontology import Ontology
from compiler.resolve import hir
from compiler.stdlib.comparison import EQUAL, ORDERINGS, UNEQUAL
from compiler.stdlib.function import Overload
from compiler.types.graph import entity_of
from compiler.types.kinds import (
    BOOLEAN,
    INTEGER,
    NEVER,
    NULL,
    NUMBER,
    STRING,
    GraphType,
    ListType,
    StructType,
    TupleType,
    Type,
)
from compiler.types.lattice import is_subtype, join, overlap

_LITERAL_TYPES: dict[type, Type] = {bool: BOOLEAN, int: INTEGER, str: STRING, type(None): NULL}


@dataclass
class Typing:
    """All that the planner needs to know beside the tree."""

    types: dict[hir.Node, Type] = field(default_factory=dict)
    overloads: dict[hir.Apply, Overload] = field(default_factory=dict)
    fields: dict[hir.Access, Field] = field(default_factory=dict)
    candidates: dict[hir.Match, Candidates] = field(default_factory=dict)


def check(root: hir.Node, ontology: Ontology) -> tuple[Typing, list[Diagnostic]]:
    checker = _Checker(ontology)
    checker.infer(root, {})
    if isinstance(root, hir.Match) and root.result is None:
        checker.diagnostics.append(errors.missing_return(root))
    return checker.typing, checker.diagnostics


class _Checker:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self.typing = Typing()
        self.diagnostics: list[Diagnostic] = []

    def infer(self, node: hir.Node, scope: Candidates) -> Type:
        self.typing.types[node] = type_ = self._infer(node, scope)
        return type_

    def _infer(self, node: hir.Node, scope: Candidates) -> Type:
        match node:
            case hir.Constant():
                return _LITERAL_TYPES.get(type(node.value), NUMBER)
            case hir.Reference():
                urls = scope[node.variable]
                return NEVER if urls is None else entity_of(urls, self._ontology)
            case hir.Apply():
                return self._apply(node, scope)
            case hir.Access():
                return self._access(node, scope)
            case hir.Struct():
                members = [(name, self._value(value, scope)) for name, value in node.fields]
                return _unless_never(StructType(tuple(members)), [type_ for _, type_ in members])
            case hir.Tuple():
                elements = [self._value(element, scope) for element in node.elements]
                return _unless_never(TupleType(tuple(elements)), elements)
            case hir.List():
                return ListType(join(*(self._value(element, scope) for element in node.elements)))
            case hir.Match():
                return self._match(node, scope)
            case hir.Invalid():
                for part in node.parts:
                    self.infer(part, scope)
                return NEVER
        assert_never(node)

    def _value(self, node: hir.Node, scope: Candidates) -> Type:
        type_ = self.infer(node, scope)
        if isinstance(type_, GraphType):
            return self._fail(errors.stream_as_value(node.span))
        return type_

    def _fail(self, diagnostic: Diagnostic) -> Type:
        self.diagnostics.append(diagnostic)
        return NEVER

    def _access(self, node: hir.Access, scope: Candidates) -> Type:
        found = look_up(self._value(node.subject, scope), node.field, self._ontology)
        if isinstance(found, Diagnostic):
            return self._fail(found)
        self.typing.fields[node] = found
        return found.type

    def _apply(self, call: hir.Apply, scope: Candidates) -> Type:
        first = call.function.overloads[0].signature
        types = [
            (self.infer if isinstance(parameter, GraphType) else self._value)(argument, scope)
            for argument, parameter in zip(call.arguments, first.parameters, strict=True)
        ]
        if call.function in (EQUAL, UNEQUAL) and NEVER not in types and not overlap(*types):
            self.diagnostics.append(errors.never_equal(call, types))
        for overload in call.function.overloads:
            outcome = overload.signature.apply(types)
            if not isinstance(outcome, int):
                self.typing.overloads[call] = overload
                return outcome
        if call.function in ORDERINGS:
            return NEVER if NEVER in types else self._fail(errors.unordered(call, types))
        assert isinstance(outcome, int)
        role = f"an {'operand' if call.function.symbol else 'argument'} of `{call.function}`"
        span = call.arguments[outcome].span
        expected = overload.signature.expected(outcome)
        return self._fail(errors.type_mismatch(span, role, expected, types[outcome]))

    def _match(self, pattern: hir.Match, outer: Candidates) -> Type:
        scope, problems = patterns.infer(pattern, outer, self._ontology)
        self.typing.candidates[pattern] = scope
        self.diagnostics += problems
        if condition := pattern.condition:
            found = self._value(condition, scope)
            if not is_subtype(found, BOOLEAN):
                self._fail(errors.type_mismatch(condition.span, "a condition", BOOLEAN, found))
        return GraphType(self._value(pattern.result, scope) if pattern.result else TupleType(()))


def _unless_never(whole: Type, parts: list[Type]) -> Type:
    return NEVER if NEVER in parts else whole
