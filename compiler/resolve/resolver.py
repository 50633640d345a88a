"""Resolves names, and flattens each pattern into variables and the links between them."""

from collections.abc import Mapping
from typing import TypeAlias, assert_never

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.ontology.ontology import Ontology
from compiler.resolve import errors, hir
from compiler.stdlib.function import Function
from compiler.stdlib.library import FUNCTIONS, PRELUDE
from compiler.syntax import ast

_Scope: TypeAlias = Mapping[str, hir.Variable]


def resolve(root: ast.Expression, ontology: Ontology) -> tuple[hir.Node, list[Diagnostic]]:
    resolver = _Resolver(ontology)
    return resolver.expression(root, {}), resolver.diagnostics


class _Resolver:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self.diagnostics: list[Diagnostic] = []

    def expression(self, node: ast.Expression, scope: _Scope) -> hir.Node:
        match node:
            case ast.Literal():
                return hir.Constant(node.span, node.value)
            case ast.Path():
                return self._variable(node, scope)
            case ast.Call():
                return self._call(node, scope)
            case ast.Access():
                return hir.Access(node.span, self.expression(node.subject, scope), node.field)
            case ast.Struct():
                return self._struct(node, scope)
            case ast.Tuple():
                return hir.Tuple(node.span, self._each(node.elements, scope))
            case ast.List():
                return hir.List(node.span, self._each(node.elements, scope))
            case ast.Match():
                return self._match(node, scope)
            case ast.Missing():
                return hir.Invalid(node.span)
        assert_never(node)

    def _each(self, nodes: tuple[ast.Expression, ...], scope: _Scope) -> tuple[hir.Node, ...]:
        return tuple(self.expression(node, scope) for node in nodes)

    def _variable(self, path: ast.Path, scope: _Scope) -> hir.Node:
        if str(path) in scope:
            return hir.Reference(path.span, scope[str(path)])
        if _function(path):
            self.diagnostics.append(errors.function_not_called(path))
        else:
            self.diagnostics.append(errors.unknown_variable(path, scope))
        return hir.Invalid(path.span)

    def _call(self, call: ast.Call, scope: _Scope) -> hir.Node:
        arguments = self._each(call.arguments, scope)
        callee = call.callee
        if not isinstance(callee, ast.Path) or str(callee) in scope:
            self.diagnostics.append(errors.not_callable(callee.span))
        elif (function := _function(callee)) is None:
            paths = ("::".join(path) for path in FUNCTIONS if path[-1].isidentifier())
            self.diagnostics.append(errors.unknown_function(callee, [*PRELUDE, *paths]))
        elif function.arity != len(arguments):
            self.diagnostics.append(errors.argument_count(call, function))
        else:
            return hir.Apply(call.span, function, arguments)
        return hir.Invalid(call.span, arguments)

    def _struct(self, struct: ast.Struct, scope: _Scope) -> hir.Node:
        first_uses: dict[str, ast.Name] = {}
        for name, _ in struct.fields:
            if (first := first_uses.setdefault(name.text, name)) is not name:
                self.diagnostics.append(errors.duplicate_field(name, first))
        fields = tuple((name.text, self.expression(value, scope)) for name, value in struct.fields)
        return hir.Struct(struct.span, fields)

    def _match(self, pattern: ast.Match, outer: _Scope) -> hir.Node:
        scope = dict(outer)
        variables: list[hir.Variable] = []
        mentions: list[hir.Mention] = []
        connections: list[hir.Connection] = []

        def mention(element: ast.Element) -> hir.Mention:
            name = element.variable.text if element.variable else None
            if name is None or (variable := scope.get(name)) is None:
                variables.append(variable := hir.Variable(name, element.span))
                if name is not None:
                    scope[name] = variable
            types = self._types(element.type) if element.type else self._ontology.all_types
            mentions.append(hir.Mention(element.span, variable, element.type, types))
            return mentions[-1]

        for chain in pattern.chains:
            previous = mention(chain.start)
            for step in chain.steps:
                link, end = mention(step.link), mention(step.end)
                source, target = (previous, end) if step.forward else (end, previous)
                connections.append(hir.Connection(link, source, target, step.forward))
                previous = end
        condition, result = (
            self.expression(part, scope) if part else None
            for part in (pattern.condition, pattern.result)
        )
        return hir.Match(
            pattern.span, tuple(variables), tuple(mentions), tuple(connections), condition, result
        )

    def _types(self, name: ast.Name) -> frozenset[str] | None:
        ontology = self._ontology
        if name.text in ontology.newest or name.text in ontology.entity_types:
            return ontology.subtypes(name.text)
        match ontology.bases_by_name.get(name.text):
            case [base]:
                return ontology.subtypes(base)
            case None:
                urls = [f"`{base}`" for base in ontology.newest]
                known = urls if name.is_url else [*ontology.bases_by_name]
                self.diagnostics.append(errors.unknown_type(name, known))
            case bases:
                self.diagnostics.append(errors.ambiguous_type(name, bases))
        return None


def _function(path: ast.Path) -> Function | None:
    return FUNCTIONS.get(path.segments) or PRELUDE.get(str(path))
