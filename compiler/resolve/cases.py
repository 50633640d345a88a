"""A pattern of a `case` becomes a type to test for, and a `let` for each of its names."""

from collections.abc import Callable

from compiler.diagnostics.diagnostic import Report
from compiler.resolve import errors, hir, shapes
from compiler.resolve.names import Names
from compiler.resolve.scope import BROKEN, Declared
from compiler.resolve.types import Types, report_duplicates
from compiler.stdlib.module import Constructor, SpecialForm, Universe
from compiler.syntax import ast
from compiler.types.cases import cases
from compiler.types.kinds import (
    BOOLEAN,
    ERROR,
    NULL,
    NUMBER,
    STRING,
    UNKNOWN,
    Exactly,
    Opaque,
    StructType,
    TupleType,
    Type,
)
from compiler.values.kinds import Tag

_Reach = Callable[[], hir.Node]
"""It makes new nodes that read the part of the value that a pattern stands at."""


class ArmResolver:
    def __init__(self, names: Names, types: Types, report: Report) -> None:
        self._names, self._types, self._report = names, types, report
        self._bound: list[tuple[ast.Name, hir.Node]] = []

    def arm(self, pattern: ast.Expression, body: Callable[[], hir.Node]) -> hir.Arm:
        whole, bindings = hir.Variable(pattern.span, None), []
        try:
            test = self._pattern(pattern, lambda: hir.Reference(pattern.span, whole))
        except shapes.MalformedError as error:
            if error.diagnostic:
                self._report.add(error.diagnostic)
            return hir.Arm(hir.Annotation(pattern.span, ERROR), whole, hir.Invalid(pattern.span))
        report_duplicates([name for name, _ in self._bound], "name", self._report)
        with self._names.scope.nested():
            for name, value in self._bound:
                bindings.append(hir.Binding(hir.Variable(name.span, name.text), value))
                variable = bindings[-1].variable
                self._names.scope.bind(Universe.VALUE, name.text, variable, Declared(name))
            result = body()
        if bindings:
            result = hir.Block(result.span, tuple(bindings), result)
        return hir.Arm(hir.Annotation(pattern.span, test), whole, result)

    def _pattern(self, node: ast.Part, reach: _Reach) -> Type:
        match node:
            case ast.Underscore():
                return UNKNOWN
            case ast.Literal(value=None):
                return NULL
            case ast.Literal(value=value):
                return Exactly(value, {bool: BOOLEAN, str: STRING}.get(type(value), NUMBER))
            case ast.Path() if (name := ast.as_name(node)) and _is_variable(name):
                self._bound.append((name, reach()))
                return UNKNOWN
            case ast.Path():
                return self._named(node)
            case ast.Tuple():
                names = [ast.Name(each.span, str(n)) for n, each in enumerate(node.elements)]
                pairs = zip(names, node.elements, strict=True)
                return TupleType(*[self._field(name, each, reach) for name, each in pairs])
            case ast.Record():
                report_duplicates([name for name, _ in node.fields], "field", self._report)
                fields = {name.text: self._field(name, each, reach) for name, each in node.fields}
                return StructType(fields, is_open=True)
            case ast.Call(callee=ast.Path() as callee):
                return self._call(node, self._names.find(callee, Universe.VALUE), reach)
        raise shapes.MalformedError(node, errors.not_a_pattern(node.span))

    def _field(self, name: ast.Name, pattern: ast.Part, reach: _Reach) -> Type:
        return self._pattern(pattern, lambda: hir.Access(pattern.span, reach(), name))

    def _named(self, path: ast.Path) -> Type:
        """A constructor stands for all that it makes, whatever its type arguments are."""
        item = self._names.peek(path) if not path.arguments else None
        if isinstance(item, Constructor):
            self._names.find(path, Universe.VALUE)
            return Opaque(_tag_of(item), UNKNOWN)
        return self._types.test(path).type

    def _call(self, call: ast.Call, item: object, reach: _Reach) -> Type:
        def holding(tag: Tag, pattern: ast.Part | None) -> Type:
            if pattern is None:
                return Opaque(tag, UNKNOWN)
            return Opaque(tag, self._pattern(pattern, lambda: hir.Payload(call.span, reach(), tag)))

        if item is SpecialForm.TAG:
            name, *inside = shapes.arguments_of(SpecialForm.TAG, call)
            return holding(shapes.tag_of(name), inside[0] if inside else None)
        if item is SpecialForm.IS:
            named, type_ = shapes.arguments_of(SpecialForm.IS, call)
            if self._pattern(named, reach) is UNKNOWN:
                return self._types.test(type_).type
        labelled = [each for each in call.arguments if isinstance(each, ast.Labelled)]
        if isinstance(item, Constructor) and len(labelled) == len(call.arguments):
            struct = ast.Record(call.span, tuple([(each.label, each.value) for each in labelled]))
            return holding(_tag_of(item), struct if labelled else None)
        if isinstance(item, Constructor) and len(call.arguments) == 1:
            return holding(_tag_of(item), call.arguments[0])
        blamed = ast.Missing(call.span) if item is BROKEN else call
        raise shapes.MalformedError(blamed, errors.not_a_pattern(call.span))


def _is_variable(name: ast.Name) -> bool:
    return not (name.text[0].isupper() or name.is_url)


def _tag_of(constructor: Constructor) -> Tag:
    [made] = cases(constructor.overloads[0].signature.result)
    assert isinstance(made, Opaque)
    return made.tag
