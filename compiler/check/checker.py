"""Gives each HIR node a type. After an error it carries on with a type that fits everywhere."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from typing import assert_never

from compiler.check import errors, pattern_errors, records, selections
from compiler.check.branches import Branches
from compiler.check.calls import Calls
from compiler.check.closures import Closures
from compiler.check.context import Context
from compiler.check.grouping import check_grouping
from compiler.check.hints import expected, joined_for, vaguely
from compiler.check.instances import Instances
from compiler.check.matches import Matches
from compiler.check.paths import is_checked_by_paths
from compiler.check.principal import principal
from compiler.check.typing import InputDeclaration, Typing
from compiler.check.write_results import check_result
from compiler.check.writes import Writes
from compiler.diagnostics.diagnostic import Report
from compiler.ontology.ontology import Ontology
from compiler.resolve import hir
from compiler.resolve.errors import too_complex
from compiler.resolve.resolver import Resolved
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
    Opaque,
    StructType,
    TooComplexError,
    TupleType,
    Type,
)
from compiler.types.lattice import meet
from compiler.types.substitution import Scheme, solved
from compiler.types.subtyping import is_empty, is_equivalent

_MODULE = Atom("Module")
_LITERAL_TYPES: dict[type, Type] = {
    bool: BOOLEAN,
    int: INTEGER,
    Decimal: NUMBER,
    str: STRING,
    type(None): NULL,
}


def check(resolved: Resolved, report: Report) -> tuple[Type, Typing]:
    checker = _Checker(resolved.ontology, report)
    checker.context.refines = resolved.rules.are_refined
    try:
        return checker.program(resolved)
    except TooComplexError:
        raise too_complex(hir.result_of(resolved.root).span) from None
    finally:
        vars(checker).clear()  # its parts call it back, and a cycle would wait for the collector


def principal_of(variable: hir.Variable, typing: Typing, ontology: Ontology | None) -> Type | None:
    if not (template := typing.templates.get(variable)):
        return None
    return principal(template, partial(_apart, typing, ontology, lambda: None))


def _apart(typing: Typing, ontology: Ontology | None, check_in: Callable[[], None]) -> Context:
    checker = _Checker(ontology, Report(check_in, is_lenient=True))
    checker.context.typing.templates |= typing.templates
    return checker.context


class _Checker:
    def __init__(self, ontology: Ontology | None, report: Report) -> None:
        self._report, self._typing = report, Typing()
        apart = partial(_apart, self._typing, ontology, report.check_in)
        self.context = Context(self.infer, ontology, report, apart, typing=self._typing)
        self._inference, self._variables = self.context.inference, self._typing.variables
        self._result: hir.Node | None = None
        self._calls, self._matches = Calls(self.context), Matches(self.context)
        self._closures, self._branches = Closures(self.context), Branches(self.context)
        self._instances = Instances(self.context, self._closures)
        self._inputs: dict[str, list[hir.Input]] = defaultdict(list)

    def program(self, resolved: Resolved) -> tuple[Type, Typing]:
        inference, root = self._inference, resolved.root
        self._result = result = hir.result_of(root)
        region = inference.begin()
        for each in resolved.bound_checks:
            argument, bound = inference.adopt(each.argument.type), inference.adopt(each.bound)
            inference.require(argument, bound, Origin(each.argument.span, each.role))
        type_ = inference.settle(region, self.infer(root, None))
        if isinstance(result, hir.Match) and result.result is None:
            self._report.add(pattern_errors.missing_return(result))
        self._branches.check_coverage()
        self._report_inference(result)
        check_grouping(self.context)
        check_result(resolved, type_, self.context)
        for name, places in self._inputs.items():
            self._declare_input(name, places)
        if self._report.errors and (self.context.has_narrowed or self._typing.templates):
            found = (solved(each) for each in self._typing.types.values())
            resolved.rules.might_matter |= any(isinstance(each, DictType) for each in found)
        return self._in_general(result, type_), self._typing

    def _in_general(self, result: hir.Node, type_: Type) -> Type:
        """A function that is the whole result is shown with its principal type."""
        if self._report.errors or not isinstance(type_, ClosureType):
            return type_
        template = None
        if isinstance(result, hir.Reference):
            template = self._typing.templates.get(result.variable)
        elif isinstance(result, hir.Closure):
            template = self._instances.template_of(result)
        return (template and principal(template, self.context.apart)) or type_

    def _report_inference(self, result: hir.Node) -> None:
        inference, seen = self._inference, set[object]()
        for conflict in inference.conflicts:
            # One wrong value may reach many places, and one wrong place may be reached by many.
            places: set[object] = {conflict.source.span, conflict.need.span}
            if operation := conflict.source.operation:
                places.add((operation, "operands"))
            if seen.isdisjoint(places):
                self.context.fail(errors.conflict(conflict))
            seen |= places
        for unsolved in inference.unsolved:
            if unsolved.demands:
                self.context.fail(errors.unsolved(unsolved))
        if self._report.errors:
            return  # what follows may be the echo of an error
        for conflict in inference.unverified[:1]:
            self.context.fail(errors.conflict(conflict))
        for unsolved in inference.unsolved:
            # A module's function takes its type from the calls, and this query may make none.
            if not isinstance(result, hir.End) and unsolved.hole.span.source is result.span.source:
                self.context.fail(errors.unsolved(unsolved))

    def _declare_input(self, name: str, places: list[hir.Input]) -> None:
        types = [solved(place.annotation.type) for place in places]
        for place, type_ in zip(places, types, strict=True):
            if type_.has_generics:
                self.context.fail(errors.generic_input(place))
        if is_empty(common := meet(*types)) and not any(map(is_empty, types)):
            self.context.fail(errors.conflicting_input(places, types))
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
                return self._reference(node, hint)
            case hir.Constant():
                return self._constant(node)
            case hir.Apply():
                return self._matches.refine(node, self._calls.apply(node))
            case hir.Access():
                return self.context.narrowed(node, selections.access(node, self.context))
            case hir.Call():
                return self._calls.call(node)
            case hir.Index():
                return selections.index(node, self.context)
            case hir.Closure():
                return self._instance(self._closures.scheme(node, hint), node, ())
            case hir.Block():
                return self._block(node, hint)
            case hir.If():
                return self._branches.choice(node, hint)
            case hir.Case():
                return self._branches.case(node, hint)
            case hir.Test():
                self.infer(node.value, UNKNOWN)
                return BOOLEAN
            case hir.Tagged():
                tags = (each for each in cases(hint or ERROR) if isinstance(each, Opaque))
                inner = next((each.inner for each in tags if each.tag is node.tag), None)
                return Opaque(node.tag, self.infer(node.value, inner or vaguely(hint)))
            case hir.Payload():
                return selections.payload(node, self.context)
            case hir.Reshape():
                return records.reshape(node, self.context)
            case hir.Ascription():
                return self.context.ascribe(node.value, node.annotation, node.role)
            case hir.Input():
                self._inputs[node.name.text].append(node)
                if node.default is None:
                    return self._inference.adopt(node.annotation.type)
                return self.context.ascribe(
                    node.default, node.annotation, f"the default of `{node.name.text}`"
                )
            case hir.Record():
                struct, vague = expected(hint, StructType), vaguely(hint)
                hints = struct.fields if struct else {}
                fields = {
                    name: self.infer(value, hints.get(name, vague)) for name, value in node.fields
                }
                return StructType(fields, node.open)
            case hir.Tuple():
                wanted = expected(hint, TupleType)
                parts = dict(enumerate(wanted.parts)) if wanted else {}
                elements = enumerate(node.elements)
                return TupleType(
                    *[self.infer(each, parts.get(n, vaguely(hint))) for n, each in elements]
                )
            case hir.List():
                return self._list(node, hint)
            case hir.Dict():
                return self._dict(node, hint)
            case hir.Match():
                return self._matches.infer(node)
            case hir.Write():
                return Writes(self.context, self._matches).infer(node)
            case hir.End():
                return _MODULE
            case hir.Invalid():
                return ERROR
        assert_never(node)

    def _constant(self, node: hir.Constant) -> Type:
        if isinstance(node.value, Kind):
            assert self.context.ontology
            return KindType(entity_of(node.value.urls, self.context.ontology))
        return _LITERAL_TYPES[type(node.value)]

    # Names

    def _block(self, node: hir.Block, hint: Type | None) -> Type:
        for binding in node.bindings:
            self._report.check_in()
            if not isinstance(value := binding.value, hir.Closure):
                self._variables[binding.variable] = Scheme((), self.infer(value, None))
            elif not self._instances.declare(binding.variable, value):
                self._variables[binding.variable] = scheme = self._closures.scheme(value, None)
                self._typing.types[value] = scheme.type
        type_ = self.infer(node.body, hint)
        self._instances.check_unused(node.bindings)
        return type_

    def _reference(self, node: hir.Reference, hint: Type | None) -> Type:
        if node.variable in self._typing.templates and not node.type_arguments:
            is_guiding = isinstance(hint, ClosureType) or is_checked_by_paths(hint)
            return self._instances.use(node, hint if is_guiding else None)
        type_ = self._instance(self._variables[node.variable], node, node.type_arguments)
        return self.context.narrowed(node, type_)

    def _instance(
        self, scheme: Scheme, node: hir.Node, arguments: Sequence[hir.Annotation]
    ) -> Type:
        # A generic function that is the whole result is shown with its own type parameters.
        stays_generic = not arguments and (node is self._result or not scheme.generics)
        if stays_generic or scheme.type is ERROR:
            return solved(scheme.type)
        name = f"`{node.variable.name}`" if isinstance(node, hir.Reference) else "the function"
        known = scheme._replace(type=solved(scheme.type))
        instance = self._calls.instantiate(known, arguments, node.span, name)
        return self.context.deferred.worked_out(instance, node.span)

    # Collections

    def _join(self, nodes: Sequence[hir.Node], hint: Type | None) -> Type:
        own_hint = hint or (UNKNOWN if len(nodes) > 1 else None)
        return joined_for(hint, [self.infer(node, own_hint) for node in nodes])

    def _list(self, node: hir.List, hint: Type | None) -> Type:
        if not node.elements and hint is None:
            return ListType(
                self._inference.hole(node.span, Need.MENTION, subject="this list's elements")
            )
        wanted = expected(hint, ListType)
        return ListType(self._join(node.elements, wanted.element if wanted else vaguely(hint)))

    def _dict(self, node: hir.Dict, hint: Type | None) -> Type:
        wanted, vague = expected(hint, DictType), vaguely(hint)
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
                return self.context.fail(
                    errors.mixed_keys(node.entries[0][0], types[0], key, type_)
                )
        return types[0]
