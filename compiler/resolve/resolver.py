"""Expressions. One pass expands special forms and resolves names, since each needs the other."""

from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import assert_never

from compiler.diagnostics.diagnostic import Diagnostic, Report
from compiler.diagnostics.source import Source, Span
from compiler.ontology.ontology import Ontology
from compiler.resolve import errors, hir, shapes
from compiler.resolve.cases import ArmResolver
from compiler.resolve.declarations import BINDERS, Declarations
from compiler.resolve.modules import Loader, UserModule
from compiler.resolve.names import Graph, Names
from compiler.resolve.patterns import resolve_match
from compiler.resolve.rules import Rules
from compiler.resolve.scope import ANYTHING, BROKEN, Declared, Scope
from compiler.resolve.sightings import Sightings
from compiler.resolve.surroundings import Surroundings
from compiler.resolve.types import Types, report_duplicates
from compiler.resolve.writes import WriteResolver
from compiler.stdlib.function import Function
from compiler.stdlib.graph.heads import Kind
from compiler.stdlib.library import READING
from compiler.stdlib.module import Constructor, Name, SpecialForm, Universe
from compiler.syntax import ast
from compiler.syntax.parsing import parse
from compiler.types.cases import cases
from compiler.types.kinds import StructType, TooComplexError
from compiler.types.records import Method, Reshaping
from compiler.values.kinds import ANY_TAG

_LARGEST_POSITION = 2**64 - 1
_OF_DATA = (
    *(SpecialForm.TAG, SpecialForm.OPTIONAL, SpecialForm.COMPREHENSION),
    *(SpecialForm.MERGE, SpecialForm.MERGE_DEEP, SpecialForm.WITHOUT),
)


@dataclass(frozen=True)
class Resolved:
    tree: ast.Expression
    root: hir.Node
    """It starts with the bindings of the modules that the query uses."""
    bound_checks: list[hir.BoundCheck]
    declared: list[Declared]
    """By the query itself."""
    ontology: Ontology | None
    """None if the query touches no graph."""
    rules: Rules


def resolve(
    source: Source,
    surroundings: Surroundings,
    rules: Rules,
    report: Report,
    sightings: Sightings | None = None,
) -> Resolved:
    graph, checks, imported = (
        Graph(surroundings.ontology),
        list[hir.BoundCheck](),
        list[hir.Binding](),
    )

    def start(text: Source) -> tuple[_Resolver, ast.Expression]:
        tree = parse(text, report)
        names = Names(tree, Scope(sightings), main, graph, report)
        return _Resolver(names, Types(names, checks, rules, report), report), tree

    def load(text: Source) -> dict[Name, object]:
        resolver, tree = start(text)
        return resolver.module(tree, imported)

    with closing(Loader(surroundings.modules, load, report)) as loader:
        main = UserModule((), loader, {})
        resolver, tree = start(source)
        root = resolver.expression(tree)
    whole = hir.Block(root.span, tuple(imported), root) if imported else root
    return Resolved(tree, whole, checks, resolver.declarations.declared, graph.loaded, rules)


class _Resolver:
    def __init__(self, names: Names, types: Types, report: Report) -> None:
        self._names, self._types, self._report = names, types, report
        self.declarations = Declarations(names, self._types, report)

    def module(self, tree: ast.Expression, imported: list[hir.Binding]) -> dict[Name, object]:
        """Its items. A result after the declarations is no part of a module."""
        node: ast.Expression | None = tree
        while isinstance(node, ast.Call) and (form := self._callee(node)) in BINDERS:
            assert isinstance(form, SpecialForm)
            node = self._declare(form, node, imported)
        items = self._names.scope.own_items()
        if node is None or isinstance(node, ast.Missing):
            items |= {(universe, ANYTHING): BROKEN for universe in Universe}
        return items

    def expression(self, node: ast.Expression) -> hir.Node:
        match node:
            case ast.Call():
                return self._call(node, self._callee(node))
            case ast.Path():
                return self._value(node, self._names.find(node, Universe.VALUE))
            case ast.Literal():
                return hir.Constant(node.span, node.value)
            case ast.Record():
                return self._struct(node)
            case ast.Tuple():
                return hir.Tuple(
                    node.span, tuple([self.expression(each) for each in node.elements])
                )
            case ast.List():
                return hir.List(node.span, tuple([self.expression(each) for each in node.elements]))
            case ast.Dict():
                entries = [
                    (self.expression(key), self.expression(value)) for key, value in node.entries
                ]
                return hir.Dict(node.span, tuple(entries))
            case ast.Match():
                return resolve_match(node, self._names, self.expression)
            case ast.Write():
                return WriteResolver(self._names, self.expression, self._report).write(node)
            case ast.Underscore():
                return self._fail(errors.underscore_as_value(node.span))
            case ast.End():
                return hir.End(node.span)
            case ast.Missing():
                return hir.Invalid(node.span)
        assert_never(node)

    def _fail(self, diagnostic: Diagnostic) -> hir.Node:
        self._report.add(diagnostic)
        return hir.Invalid(diagnostic.span)

    def _struct(self, node: ast.Record) -> hir.Node:
        report_duplicates([name for name, _ in node.fields], "field", self._report)
        fields = [(name.text, self.expression(value)) for name, value in node.fields]
        return hir.Record(node.span, tuple(fields), node.open)

    def _value(self, path: ast.Path, item: object) -> hir.Node:
        if isinstance(item, hir.Variable):
            return hir.Reference(
                path.span, item, self._types.arguments(path) if path.arguments else ()
            )
        if isinstance(item, Function):
            return self._as_closure(path, item)
        if isinstance(item, SpecialForm):
            return self._fail(errors.form_as_value(path))
        if isinstance(item, Kind) and path.arguments:
            return self._fail(errors.type_argument_count(path, 0))
        return hir.Constant(path.span, item) if isinstance(item, Kind) else hir.Invalid(path.span)

    def _as_closure(self, path: ast.Path, function: Function) -> hir.Node:
        """A closure that calls it, so that later stages know only one kind of function value."""
        span, labels = path.span, function.overloads[0].signature.labels
        variables = [hir.Variable(span, label) for label in labels]
        arguments = tuple([hir.Argument(hir.Reference(span, variable)) for variable in variables])
        body = self._apply(span, path, function, arguments)
        return hir.Closure(span, (), tuple([(each, None) for each in variables]), None, body)

    # Calls

    def _callee(self, call: ast.Call) -> object:
        callee = call.callee
        return self._names.find(callee, Universe.VALUE) if isinstance(callee, ast.Path) else None

    def _call(self, call: ast.Call, item: object) -> hir.Node:
        if isinstance(item, SpecialForm):
            return self._block(call, item) if item in BINDERS else self._form(call, item)
        callee = call.callee
        if (
            item is BROKEN
            and len(call.arguments) > 2
            and isinstance(call.arguments[0], ast.Path | ast.Tuple)
        ):
            return hir.Invalid(call.span)  # it may be a misspelt form, which binds names
        arguments = tuple(
            [
                hir.Argument(self.expression(each.value), each.label)
                if isinstance(each, ast.Labelled)
                else hir.Argument(self.expression(each))
                for each in call.arguments
            ]
        )
        if not isinstance(callee, ast.Path):
            return hir.Call(call.span, self.expression(callee), arguments)
        if isinstance(item, Function):
            return self._apply(call.span, callee, item, arguments)
        return hir.Call(call.span, self._value(callee, item), arguments)

    def _apply(
        self, span: Span, path: ast.Path, function: Function, arguments: tuple[hir.Argument, ...]
    ) -> hir.Node:
        if function in READING:
            self._names.graph.load()
        labels = [argument.label for argument in arguments if argument.label]
        if labels and len(labels) == len(arguments) and _wraps_struct(function):
            report_duplicates(labels, "field", self._report)
            fields = tuple([(each.label.text, each.value) for each in arguments if each.label])
            arguments = (hir.Argument(hir.Record(span, fields)),)
        return hir.Apply(
            span, function, arguments, self._types.arguments(path) if path.arguments else ()
        )

    # Special forms

    def _block(self, call: ast.Call, form: SpecialForm) -> hir.Node:
        bindings: list[hir.Binding] = []
        with self._names.scope.nested():
            node = self._declare(form, call, bindings)
            while isinstance(node, ast.Call) and (item := self._callee(node)) in BINDERS:
                assert isinstance(item, SpecialForm)
                node = self._declare(item, node, bindings)
            if isinstance(node, ast.Call):
                body = self._call(node, item)
            else:
                body = self.expression(node) if node else hir.Invalid(call.span)
        return hir.Block(call.span, tuple(bindings), body) if bindings else body

    def _declare(
        self, form: SpecialForm, call: ast.Call, bindings: list[hir.Binding]
    ) -> ast.Expression | None:
        """The body, or None if the declaration is malformed."""
        try:
            *arguments, body = shapes.arguments_of(form, call)
            if binding := self.declarations.declare(form, arguments, self.expression):
                bindings.append(binding)
        except shapes.MalformedError as error:
            self._malformed(call, error)
            return None
        except TooComplexError:
            raise errors.too_complex(call.arguments[0].span) from None
        return body

    def _malformed(self, call: ast.Call, error: shapes.MalformedError) -> hir.Node:
        return self._fail(error.diagnostic) if error.diagnostic else hir.Invalid(call.span)

    def _form(self, call: ast.Call, form: SpecialForm) -> hir.Node:
        span, expression = call.span, self.expression
        try:
            first, *others = shapes.arguments_of(form, call)
            if form in _OF_DATA:
                return self._data_form(span, form, first, others)
            second, *more = others
            match form:
                case SpecialForm.ACCESS | SpecialForm.CHECKED_ACCESS:
                    field = _field(second)
                    return hir.Access(
                        span, expression(first), field, form is not SpecialForm.ACCESS
                    )
                case SpecialForm.IS:
                    return hir.Test(span, expression(first), self._types.test(second))
                case SpecialForm.CASE:
                    subject, pairs = expression(first), zip(others[::2], others[1::2], strict=True)
                    return hir.Case(span, subject, tuple([self._arm(*pair) for pair in pairs]))
                case SpecialForm.INDEX:
                    return hir.Index(span, expression(first), expression(second))
                case SpecialForm.IF:
                    test, then = expression(first), expression(second)
                    return hir.If(span, test, then, expression(more[0]) if more else None)
                case SpecialForm.AS:
                    return hir.Ascription(
                        span, expression(first), self._types.annotation(second), "the value"
                    )
                case SpecialForm.INPUT:
                    name, annotation = _input_name(first), self._types.annotation(second)
                    return hir.Input(span, name, annotation, expression(more[0]) if more else None)
            return self._closure(span, first, second, *more)
        except shapes.MalformedError as error:
            return self._malformed(call, error)
        except TooComplexError:
            raise errors.too_complex(span) from None

    def _arm(self, pattern: ast.Expression, body: ast.Expression) -> hir.Arm:
        resolver = ArmResolver(self._names, self._types, self._report)
        return resolver.arm(pattern, partial(self.expression, body))

    def _data_form(
        self, span: Span, form: SpecialForm, first: ast.Expression, others: list[ast.Expression]
    ) -> hir.Node:
        if form in (SpecialForm.OPTIONAL, SpecialForm.COMPREHENSION):
            return self._fail(errors.type_as_value(span, form is SpecialForm.OPTIONAL))
        if form is SpecialForm.TAG:
            if (tag := shapes.tag_of(first)) is ANY_TAG:
                return self._fail(errors.underscore_as_value(first.span))
            payload = self.expression(others[0]) if others else hir.Constant(span, None)
            return hir.Tagged(span, tag, payload)
        method, node = Method(form.value), self.expression(first)
        if method is Method.WITHOUT:
            names = tuple([shapes.name_of(each, "a field to take away").text for each in others])
            return hir.Reshape(span, Reshaping(method, names), (node,))
        for each in [*map(self.expression, others)] or [hir.Record(span, ())]:
            node = hir.Reshape(span, Reshaping(method), (node, each))
        return node

    def _closure(
        self,
        span: Span,
        generic_list: ast.Expression,
        parameter_list: ast.Expression,
        result: ast.Expression,
        body: ast.Expression,
    ) -> hir.Node:
        declared = shapes.named_members(generic_list, "the generics")
        if not isinstance(parameter_list, ast.Record):
            problem = errors.not_a_name_list(parameter_list.span, "the parameters", "a `#struct`")
            raise shapes.MalformedError(parameter_list, problem)
        named = [name for name, _ in parameter_list.fields if name.text not in ("_", "__")]
        report_duplicates(named, "parameter", self._report)
        with self._types.in_closure(declared) as generics:
            parameters = tuple(
                [
                    (hir.Variable(name.span, name.text), self._unless_blank(type_))
                    for name, type_ in parameter_list.fields
                ]
            )
            for (name, _), (variable, _) in zip(parameter_list.fields, parameters, strict=True):
                self._names.scope.bind(Universe.VALUE, name.text, variable, Declared(name))
            return hir.Closure(
                span, generics, parameters, self._unless_blank(result), self.expression(body)
            )

    def _unless_blank(self, node: ast.Expression) -> hir.Annotation | None:
        return None if isinstance(node, ast.Underscore) else self._types.annotation(node)


def _wraps_struct(function: Function) -> bool:
    """Then `Point(x: 1, y: 2)` gives the fields."""
    parameters = function.overloads[0].signature.parameters
    wrapped = [case for parameter in parameters for case in cases(parameter)]
    return isinstance(function, Constructor) and any(
        isinstance(case, StructType) for case in wrapped
    )


def _field(node: ast.Expression) -> ast.Name:
    match node:
        case ast.Literal(value=int(position)) if not isinstance(position, bool):
            if 0 <= position <= _LARGEST_POSITION:
                return ast.Name(node.span, str(position))
        case _ if name := ast.as_name(node):
            return name
    raise shapes.MalformedError(node, errors.not_a_field(node.span))


def _input_name(node: ast.Expression) -> ast.Name:
    if (
        isinstance(node, ast.Literal)
        and isinstance(node.value, str)
        and "=" not in node.value
        and node.value
    ):
        return ast.Name(node.span, node.value)
    return shapes.name_of(node, "the name of an input")
