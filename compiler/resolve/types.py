"""Expressions that stand in the place of a type."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from compiler.diagnostics.diagnostic import Diagnostic, Report
from compiler.resolve import errors, hir, shapes
from compiler.resolve.names import Names
from compiler.resolve.rules import Rules
from compiler.resolve.scope import BROKEN, Declared
from compiler.stdlib.core import bits
from compiler.stdlib.graph.heads import Kind
from compiler.stdlib.graph.types import ENTITY
from compiler.stdlib.module import Connective, SpecialForm, Universe
from compiler.stdlib.variants import untestable_part
from compiler.syntax import ast
from compiler.types.cases import cases
from compiler.types.graph import entity_of
from compiler.types.kinds import (
    ERROR,
    NULL,
    UNKNOWN,
    Alias,
    ClosureType,
    Definition,
    Generic,
    Hole,
    Intersection,
    Need,
    Opaque,
    StructType,
    TupleType,
    Type,
    Union,
    intersection,
    union,
)
from compiler.types.relations import comprehension
from compiler.types.substitution import substitute, unfold

_CONNECTIVES = {"|", "&", *(connective.value for connective in Connective)}
_OPERATORS = {bits.OR: Connective.UNION, bits.AND: Connective.INTERSECTION}


class Named(NamedTuple):
    """A declared type, with the variables around it that its body may mention."""

    definition: Definition
    captured: tuple[Type, ...]


class Types:
    def __init__(
        self, names: Names, checks: list[hir.BoundCheck], rules: Rules, report: Report
    ) -> None:
        self._names, self._checks, self._rules, self._report = names, checks, rules, report
        self._level = 0
        self._generics: tuple[Generic, ...] = ()
        """Those of the closures around."""
        self._unwritten_payload: Type = NULL
        self._unfinished: Named | None = None
        self._blanks: Iterator[Type] | None = None
        self._applications: list[tuple[Definition, list[hir.Annotation], tuple[Type, ...]]] = []

    def annotation(self, node: ast.Part) -> hir.Annotation:
        annotation = hir.Annotation(node.span, self._type(node))
        self._check_applications()
        return annotation

    def test(self, node: ast.Part) -> hir.Annotation:
        """Here a tag with no payload admits any."""
        self._unwritten_payload = UNKNOWN
        try:
            annotation = self.annotation(node)
        finally:
            self._unwritten_payload = NULL
        if part := untestable_part(annotation.type, set()):
            return hir.Annotation(node.span, self._fail(errors.untestable(node.span, part)))
        return annotation

    def arguments(self, path: ast.Path) -> tuple[hir.Annotation, ...]:
        return tuple([self.annotation(argument) for argument in path.arguments])

    def _fail(self, diagnostic: Diagnostic) -> Type:
        self._report.add(diagnostic)
        return ERROR

    def _type(self, node: ast.Part) -> Type:
        match node:
            case ast.Path():
                return self._path(node)
            case ast.Underscore():
                return next(self._blanks) if self._blanks else self._hole(node)
            case ast.Tuple():
                return TupleType(*[self._type(element) for element in node.elements])
            case ast.Record():
                return self._struct(node)
            case ast.Call(callee=ast.Path() as callee):
                return self._connect(callee, node)
            case ast.Constraint():
                return self._fail(errors.misplaced_constraint(node))
            case ast.Missing():
                return ERROR
        return self._fail(errors.not_a_type(node.span))

    def _struct(self, node: ast.Record) -> Type:
        report_duplicates([name for name, _ in node.fields], "field", self._report)
        fields, optional = {}, []
        for name, written in node.fields:
            match written:
                case ast.Call(callee=ast.Path(segments=[*_, "?"]), arguments=[inner]):
                    optional.append(name.text)
                    fields[name.text] = self._type(inner)
                case _:
                    fields[name.text] = self._type(written)
        return StructType(fields, node.open, optional)

    def _tagged(self, call: ast.Call) -> Type:
        name, *payload = shapes.arguments_of(SpecialForm.TAG, call)
        inner = self._type(payload[0]) if payload else self._unwritten_payload
        return Opaque(shapes.tag_of(name), inner)

    def _comprehension(self, call: ast.Call) -> Type:
        written, listed, relation = shapes.arguments_of(SpecialForm.COMPREHENSION, call)
        names = [name for name, _ in shapes.named_members(listed, "the names of the members")]
        variables = [Generic(name.text) for name in names]
        with self._names.scope.nested():
            for name, variable in zip(names, variables, strict=True):
                self._names.scope.bind(Universe.TYPE, name.text, variable, Declared(name))
            shape = self._type(written)
        if ERROR in (shape, over := self._type(relation)):
            return ERROR
        return comprehension(shape, variables, over) or self._fail(
            errors.invalid_relation(written.span)
        )

    def _hole(self, node: ast.Part) -> Hole:
        return Hole(node.span, Need.USE, self._level, subject="this `_`")

    def _connect(self, callee: ast.Path, call: ast.Call) -> Type:
        if callee.segments[-1][:1].isupper() and callee.segments[-1] not in _CONNECTIVES:
            return self._fail(errors.type_called(call))
        # The operators of `core::bits` serve too, under any name.
        is_value = callee.segments[-1] not in _CONNECTIVES or "bits" in callee.segments
        item = self._names.find(callee, Universe.VALUE if is_value else Universe.TYPE)
        if item is BROKEN:
            return ERROR
        if item in (SpecialForm.TAG, SpecialForm.COMPREHENSION):
            try:
                return (self._tagged if item is SpecialForm.TAG else self._comprehension)(call)
            except shapes.MalformedError as error:
                return self._fail(error.diagnostic) if error.diagnostic else ERROR
        connective = next((each for operator, each in _OPERATORS.items() if item is operator), item)
        if not isinstance(connective, Connective) or (
            connective is Connective.CLOSURE and not call.arguments
        ):
            return self._fail(errors.not_a_type(call.span, is_annotated=item is SpecialForm.AS))
        members = [self._type(argument) for argument in call.arguments]
        if connective is Connective.CLOSURE:
            return ClosureType(members[:-1], members[-1], merges=not self._rules.are_refined)
        self._rules.might_matter |= connective is Connective.INTERSECTION
        return union(*members) if connective is Connective.UNION else intersection(*members)

    def _path(self, path: ast.Path) -> Type:
        item = self._names.find(path, Universe.TYPE)
        given = [hir.Annotation(argument.span, self._type(argument)) for argument in path.arguments]
        if item is BROKEN:
            return ERROR
        if isinstance(item, Connective):
            return self._fail(errors.not_a_type(path.span))
        if isinstance(item, Generic | Kind):
            if given:
                return self._fail(errors.type_argument_count(path, 0))
            return (
                item
                if isinstance(item, Generic)
                else entity_of(item.urls, self._names.graph.load())
            )
        definition, captured = (
            (item.definition, item.captured) if isinstance(item, Named) else (item, ())
        )
        assert isinstance(definition, Definition)
        if definition is ENTITY and not given:
            given = [hir.Annotation(path.span, UNKNOWN)]
        if len(given) + len(captured) != len(definition.parameters):
            return self._fail(
                errors.type_argument_count(path, len(definition.parameters) - len(captured))
            )
        if self._unfinished and definition is self._unfinished.definition:
            definition.is_recursive = True
        alias = definition(*[argument.type for argument in given], *captured)
        self._applications.append((definition, given, alias.parts))
        return unfold(alias) if definition.is_built_in else alias

    def _check_applications(self) -> None:
        """Only now are the bounds of a declaration that mentions itself all known."""
        for definition, given, arguments in self._applications:
            replacements = dict(zip(definition.parameters, arguments, strict=True))
            for parameter, argument in zip(definition.parameters, given, strict=False):
                if parameter.bound is not UNKNOWN:
                    role = f"the argument `{parameter}` of `{definition.name}`"
                    bound = substitute(parameter.bound, replacements)
                    self._checks.append(hir.BoundCheck(argument, bound, role))
        self._applications.clear()

    # Declarations

    @contextmanager
    def in_closure(
        self, declared: Sequence[tuple[ast.Name, ast.Expression]]
    ) -> Iterator[tuple[Generic, ...]]:
        """A scope with the closure's generics bound."""
        outer = self._generics, self._level
        self._level += bool(declared)
        generics = tuple([Generic(name.text, level=self._level) for name, _ in declared])
        self._generics += generics
        with self._declaring(declared, generics):
            yield generics
        self._generics, self._level = outer

    @contextmanager
    def _declaring(
        self,
        declared: Sequence[tuple[ast.Name, ast.Expression | None]],
        generics: Sequence[Generic],
    ) -> Iterator[None]:
        """Binds generics, whose bounds may mention each other. Each must then be used."""
        report_duplicates([name for name, _ in declared], "type parameter", self._report)
        uses, errors_before = [Declared(name) for name, _ in declared], self._report.errors
        with self._names.scope.nested():
            for generic, use in zip(generics, uses, strict=True):
                self._names.scope.bind(Universe.TYPE, generic.name, generic, use)
            for generic, (_, bound) in zip(generics, declared, strict=True):
                generic.bound = self._bound(bound) if bound else UNKNOWN
            for generic, (name, _) in zip(generics, declared, strict=True):
                if _is_unguarded(generic.bound, generic, self._unfinished):
                    generic.bound = self._fail(errors.non_contractive(name, is_bound=True))
            yield
        self._check_applications()
        is_distinct = len({generic.name for generic in generics}) == len(generics)
        for use in uses if is_distinct and self._report.errors == errors_before else ():
            if not use.is_used:
                self._report.add(errors.unused_generic(use.name))

    def _bound(self, node: ast.Expression) -> Type:
        blank = next((each for each in ast.walk(node) if isinstance(each, ast.Underscore)), None)
        if blank is node:
            return UNKNOWN
        return self._fail(errors.blank_in_bound(blank.span)) if blank else self._type(node)

    def define(
        self,
        name: ast.Name,
        declared: Sequence[tuple[ast.Name, ast.Expression | None]],
        body: ast.Expression,
        use: Declared,
        wrap: Callable[[Type], Type],
    ) -> Named:
        """Each `_` and each generic in scope becomes a hidden parameter, so the body is closed."""
        own = [Generic(each.text) for each, _ in declared]
        holes = [self._hole(each) for each in ast.walk(body) if isinstance(each, ast.Underscore)]
        blanks = [Generic("_") for _ in holes]
        hidden = (*self._generics, *blanks)
        definition = Definition(name.text, (*own, *hidden), hidden=len(hidden))
        self._unfinished, self._blanks = Named(definition, hidden), iter(blanks)
        with self._names.scope.nested():
            self._names.scope.bind(Universe.TYPE, name.text, self._unfinished, Declared(name))
            with self._declaring(declared, own):
                definition.body = wrap(self._type(body))
                if definition.is_recursive and _is_unguarded(
                    definition.body, None, self._unfinished
                ):
                    definition.body = self._fail(errors.non_contractive(name, is_bound=False))
        self._unfinished = self._blanks = None
        cases(definition.body)  # kept, so that a long chain of names is never opened all at once
        named = Named(definition, (*self._generics, *reversed(holes)))
        self._names.scope.bind(Universe.TYPE, name.text, named, use)
        return named


def _is_unguarded(type_: Type, generic: Generic | None, unfinished: Named | None) -> bool:
    """Whether the generic, or else the type being declared, is reached under no constructor."""
    seen, waiting = set(), [type_]
    while waiting:
        if (part := waiting.pop()) in seen:
            continue
        seen.add(part)
        if isinstance(part, Union | Intersection):
            waiting += part.parts
        elif isinstance(part, Alias) and unfinished and part.definition is unfinished.definition:
            if generic is None:
                return True
        elif isinstance(part, Alias):
            waiting.append(unfold(part))
        elif isinstance(part, Generic) and generic:
            if part is generic:
                return True
            waiting.append(part.bound)
    return False


def report_duplicates(names: Sequence[ast.Name], noun: str, report: Report) -> None:
    first_uses: dict[str, ast.Name] = {}
    for name in names:
        if (first := first_uses.setdefault(name.text, name)) is not name:
            report.add(errors.duplicate_name(name, first, noun))
