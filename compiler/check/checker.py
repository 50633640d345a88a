"""Gives each HIR node a type. After an error it carries on with a type that fits everywhere."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import TypeVar, assert_never

from compiler.check import errors, pattern_errors, selections
from compiler.check.calls import Calls
from compiler.check.context import Context
from compiler.check.grouping import check_grouping
from compiler.check.matches import Matches
from compiler.check.typing import InputDeclaration, Typing
from compiler.check.write_results import check_result
from compiler.check.writes import Writes
from compiler.diagnostics.diagnostic import Report
from compiler.resolve import hir
from compiler.resolve.errors import too_complex
from compiler.resolve.resolver import Resolved
from compiler.stdlib.core.wrappers import OPTION
from compiler.stdlib.graph.heads import Kind
from compiler.types.cases import cases
from compiler.types.graph import entity_of
from compiler.types.inference.constraints import Origin
from compiler.types.kinds import (
    BOOLEAN,
    ERROR,
    INTEGER,
    NULL,
    NUMBER,
    STRING,
    UNKNOWN,
    Atom,
    ClosureType,
    DictType,
    KindType,
    ListType,
    Need,
    StructType,
    TooComplexError,
    TupleType,
    Type,
)
from compiler.types.lattice import aligned_join, join, meet
from compiler.types.substitution import Scheme, solved
from compiler.types.subtyping import is_empty, is_equivalent, is_subtype

_Form = TypeVar("_Form", bound=Type)
_MODULE = Atom("Module")
_LITERAL_TYPES: dict[type, Type] = {
    bool: BOOLEAN,
    int: INTEGER,
    Decimal: NUMBER,
    str: STRING,
    type(None): NULL,
}


def check(resolved: Resolved, report: Report) -> tuple[Type, Typing]:
    checker = _Checker(resolved, report)
    try:
        return checker.program()
    except TooComplexError:
        raise too_complex(hir.result_of(resolved.root).span) from None
    finally:
        vars(checker).clear()  # its parts call it back, and a cycle would wait for the collector


def _expected(hint: Type | None, form: type[_Form]) -> _Form | None:
    found = [case for case in cases(hint) if isinstance(case, form)] if hint else []
    return found[0] if len(found) == 1 else None


def _vaguely(hint: Type | None) -> Type | None:
    """For a part of something that has a place, when the place says nothing about that part."""
    return hint if hint is None or hint is ERROR else UNKNOWN


class _Checker:
    def __init__(self, resolved: Resolved, report: Report) -> None:
        self._resolved, self._report = resolved, report
        self._context = Context(self.infer, resolved.ontology, report)
        self._inference, self._typing = self._context.inference, self._context.typing
        self._result = hir.result_of(resolved.root)
        self._calls = Calls(self._context)
        self._matches = Matches(self._context)
        self._variables = self._typing.variables
        self._inputs: dict[str, list[hir.Input]] = defaultdict(list)

    def program(self) -> tuple[Type, Typing]:
        inference, root = self._inference, self._resolved.root
        region = inference.begin()
        for each in self._resolved.bound_checks:
            argument, bound = inference.adopt(each.argument.type), inference.adopt(each.bound)
            inference.require(argument, bound, Origin(each.argument.span, each.role))
        type_ = inference.settle(region, self.infer(root, None))
        result = self._result
        if isinstance(result, hir.Match) and result.result is None:
            self._report.add(pattern_errors.missing_return(result))
        self._report_inference(is_module=isinstance(result, hir.End))
        check_grouping(self._context)
        check_result(self._resolved, type_, self._context)
        for name, places in self._inputs.items():
            self._declare_input(name, places)
        return type_, self._typing

    def _report_inference(self, is_module: bool) -> None:
        inference, seen = self._inference, set[object]()
        for conflict in inference.conflicts:
            # One wrong value may reach many places, and one wrong place may be reached by many.
            places: set[object] = {conflict.source.span, conflict.need.span}
            if operation := conflict.source.operation:
                places.add((operation, "operands"))
            if seen.isdisjoint(places):
                self._context.fail(errors.conflict(conflict))
            seen |= places
        for unsolved in inference.unsolved:
            if unsolved.demands:
                self._context.fail(errors.unsolved(unsolved))
        if self._report.errors:
            return  # what follows may be the echo of an error
        for conflict in inference.unverified[:1]:
            self._context.fail(errors.conflict(conflict))
        for unsolved in inference.unsolved:
            # A module's function takes its type from the calls, and this query may make none.
            if not is_module and unsolved.hole.span.source is self._resolved.root.span.source:
                self._context.fail(errors.unsolved(unsolved))

    def _declare_input(self, name: str, places: list[hir.Input]) -> None:
        types = [solved(place.annotation.type) for place in places]
        for place, type_ in zip(places, types, strict=True):
            if type_.has_generics:
                self._context.fail(errors.generic_input(place))
        if is_empty(common := meet(*types)) and not any(map(is_empty, types)):
            self._context.fail(errors.conflicting_input(places, types))
        self._typing.inputs[name] = InputDeclaration(name, common, tuple(places))

    def infer(self, node: hir.Node, hint: Type | None) -> Type:
        try:
            self._typing.types[node] = type_ = self._infer(node, hint)
        except (TooComplexError, RecursionError):
            raise too_complex(node.span) from None
        return type_

    def _infer(self, node: hir.Node, hint: Type | None) -> Type:
        match node:
            case hir.Reference():
                return self._instance(self._variables[node.variable], node, node.type_arguments)
            case hir.Constant():
                return self._constant(node)
            case hir.Apply():
                return self._matches.refine(node, self._calls.apply(node))
            case hir.Access():
                return selections.access(node, self._context)
            case hir.Call():
                return self._calls.call(node)
            case hir.Index():
                return selections.index(node, self._context)
            case hir.Closure():
                return self._instance(self._closure(node, hint), node, ())
            case hir.Block():
                for binding in node.bindings:
                    self._report.check_in()
                    self._variables[binding.variable] = self._binding(binding.value)
                return self.infer(node.body, hint)
            case hir.If():
                return self._if(node, hint)
            case hir.Ascription():
                return self._ascribe(node.value, node.annotation, node.role)
            case hir.Input():
                self._inputs[node.name.text].append(node)
                if node.default is None:
                    return self._inference.adopt(node.annotation.type)
                return self._ascribe(
                    node.default, node.annotation, f"the default of `{node.name.text}`"
                )
            case hir.Record():
                struct, vague = _expected(hint, StructType), _vaguely(hint)
                hints = struct.fields if struct else {}
                fields = {
                    name: self.infer(value, hints.get(name, vague)) for name, value in node.fields
                }
                return StructType(fields, node.open)
            case hir.Tuple():
                wanted = _expected(hint, TupleType)
                parts = dict(enumerate(wanted.parts)) if wanted else {}
                elements = enumerate(node.elements)
                return TupleType(
                    *[self.infer(each, parts.get(n, _vaguely(hint))) for n, each in elements]
                )
            case hir.List():
                return self._list(node, hint)
            case hir.Dict():
                return self._dict(node, hint)
            case hir.Match():
                return self._matches.infer(node)
            case hir.Write():
                return Writes(self._context, self._matches).infer(node)
            case hir.End():
                return _MODULE
            case hir.Invalid():
                return ERROR
        assert_never(node)

    def _constant(self, node: hir.Constant) -> Type:
        if isinstance(node.value, Kind):
            assert self._context.ontology
            return KindType(entity_of(node.value.urls, self._context.ontology))
        return _LITERAL_TYPES[type(node.value)]

    def _ascribe(self, value: hir.Node, annotation: hir.Annotation, role: str) -> Type:
        region = self._inference.begin()
        expected = self._inference.adopt(annotation.type)
        self._context.require(value, expected, role, annotation)
        result = self._inference.end(region, expected)
        return result if expected.has_holes else expected

    # Functions

    def _binding(self, value: hir.Node) -> Scheme:
        if isinstance(value, hir.Closure):
            scheme = self._closure(value, None)
            self._typing.types[value] = scheme.type
            return scheme
        return Scheme((), self.infer(value, None))

    def _instance(
        self, scheme: Scheme, node: hir.Node, arguments: Sequence[hir.Annotation]
    ) -> Type:
        # A generic function that is the whole result is shown with its own type parameters.
        stays_generic = not arguments and (node is self._result or not scheme.generics)
        if stays_generic or scheme.type is ERROR:
            return solved(scheme.type)
        name = f"`{node.variable.name}`" if isinstance(node, hir.Reference) else "the function"
        return self._calls.instantiate(
            scheme._replace(type=solved(scheme.type)), arguments, node.span, name
        )

    def _closure(self, node: hir.Closure, hint: Type | None) -> Scheme:
        inference = self._inference
        wanted = _expected(hint, ClosureType)
        if node.generics or (wanted and len(wanted.parameters) != len(node.parameters)):
            wanted, hint = None, hint and (UNKNOWN if node.generics else ERROR)
        region = inference.begin() if node.generics else None
        inference.level += bool(node.generics)
        parameters = []
        for number, (variable, annotation) in enumerate(node.parameters):
            if annotation:
                parameters.append(inference.adopt(annotation.type))
            elif wanted or hint is ERROR:
                parameters.append(wanted.parameters[number] if wanted else ERROR)
            else:
                need = Need.USE if node.is_written else Need.BOUND
                parameters.append(inference.hole(variable.span, need, subject=f"`{variable.name}`"))
            self._variables[variable] = Scheme((), parameters[-1])
        if node.result:
            result = self._ascribe(node.body, node.result, "the result")
        else:
            result = self._body(node.body, wanted.result if wanted else _vaguely(hint))
        inference.level -= bool(node.generics)
        labels = [str(variable.name) for variable, _ in node.parameters]
        type_: Type = ClosureType(parameters, result, labels)
        return Scheme(node.generics, inference.end_generic(region, type_) if region else type_)

    def _body(self, body: hir.Node, expected: Type | None) -> Type:
        """A wrong result is shown where it is, rather than as a wrong function."""
        found = self.infer(body, expected)
        if not expected or expected.has_holes or found.has_holes or is_subtype(found, expected):
            return found
        origin = Origin(hir.result_of(body).span, "what this function gives")
        self._inference.require(found, expected, origin)
        return ERROR

    # Choices and collections

    def _join(self, nodes: Sequence[hir.Node], hint: Type | None) -> Type:
        own_hint = hint or (UNKNOWN if len(nodes) > 1 else None)
        types = [self.infer(node, own_hint) for node in nodes]
        aligned = aligned_join(types)
        is_too_wide = hint is not None and not hint.has_holes and not is_subtype(aligned, hint)
        return join(*types) if is_too_wide else aligned

    def _if(self, node: hir.If, hint: Type | None) -> Type:
        self._context.require(node.test, BOOLEAN, "a condition")
        if node.otherwise:
            return self._join([node.then, node.otherwise], hint)
        return OPTION(self.infer(node.then, _vaguely(hint)))

    def _list(self, node: hir.List, hint: Type | None) -> Type:
        if not node.elements and hint is None:
            return ListType(
                self._inference.hole(node.span, Need.MENTION, subject="this list's elements")
            )
        wanted = _expected(hint, ListType)
        return ListType(self._join(node.elements, wanted.element if wanted else _vaguely(hint)))

    def _dict(self, node: hir.Dict, hint: Type | None) -> Type:
        wanted, vague = _expected(hint, DictType), _vaguely(hint)
        keys = [self.infer(key, wanted.key if wanted else vague) for key, _ in node.entries]
        value = self._join([each for _, each in node.entries], wanted.value if wanted else vague)
        if wanted and not wanted.key.has_holes:
            key = wanted.key
        elif not keys or any(each.has_holes for each in keys):
            need = Need.NOTHING if hint or keys else Need.MENTION
            key = self._inference.hole(node.span, need, subject="this dict's keys")
        else:
            return DictType(self._common_key(node, keys), value)
        for (written, _), type_ in zip(node.entries, keys, strict=True):
            self._inference.require(type_, key, Origin(written.span, "a key of this dict"))
        return DictType(key, value)

    def _common_key(self, node: hir.Dict, types: list[Type]) -> Type:
        for (key, _), type_ in zip(node.entries, types, strict=True):
            if not is_equivalent(type_, types[0]):
                return self._context.fail(
                    errors.mixed_keys(node.entries[0][0], types[0], key, type_)
                )
        return types[0]
