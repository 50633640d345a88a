"""The tree as one set. A function's body is elaborated anew for each call, so none remains."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import count

from compiler.diagnostics.diagnostic import Diagnostic, Report
from compiler.diagnostics.source import Span
from compiler.plan.mir import Constant
from compiler.quirrel.algebra import ALGEBRA, Algebra
from compiler.quirrel.built_ins import BuiltIns
from compiler.quirrel.conditions import Conditions, Domain
from compiler.quirrel.errors import MisfitError, check_count, refusal, suffix_as_field, too_large
from compiler.quirrel.events import Events, Key, Side, Sides, Term, needs_of, unique
from compiler.quirrel.loading import Loader
from compiler.quirrel.names import PRELUDE, Function, Names, Scope
from compiler.quirrel.operators import Operators
from compiler.quirrel.provenance import Provenance
from compiler.quirrel.sets import Sets
from compiler.quirrel.sides import Distributor
from compiler.quirrel.solving import Solver, outside
from compiler.quirrel.terms import Terms
from compiler.resolve.names import Graph
from compiler.resolve.sightings import BLANK, Sightings
from compiler.resolve.surroundings import Surroundings
from compiler.syntax.ast import Literal, Name
from compiler.syntax.quirrel import tree
from compiler.types.kinds import BOOLEAN, NEVER, UNKNOWN

_MOST_CALLS = 20_000


class BlankReachedError(Exception):
    """For completion: the names in scope there, or the values whose field it would be."""

    def __init__(self, names: Sequence[str] = (), subjects: Sequence[Term] = ()) -> None:
        self.names, self.subjects = names, subjects


class Elaborator:
    def __init__(
        self, surroundings: Surroundings, report: Report, sightings: Sightings | None = None
    ) -> None:
        self._report, self._reported = report, set[tuple[str, Span]]()
        self._names, self.graph = Names(sightings), Graph(surroundings.ontology)
        self._terms = terms = Terms()
        self.loader = loader = Loader(self.graph, surroundings, terms)
        self._provenance, self._sets = provenance, sets = Provenance(), Sets(terms)
        self._distributor = distributor = Distributor(provenance)
        self._operators = operators = Operators(terms, provenance, loader)
        self._built_ins = BuiltIns(terms, distributor, operators, sets, loader)
        self._algebra = Algebra(terms, sets, distributor)
        self._conditions, self._solver = Conditions(terms), Solver(terms, sets)
        self._domains, self._calls = list[Domain](), count()
        self._warnings: dict[Span, Diagnostic] = {}

    def warnings(self) -> list[Diagnostic]:
        return [*self._warnings.values(), *self._names.unused()]

    def query(self, root: tree.Node) -> Events | None:
        """None after an error."""
        sides = self._sides(root, PRELUDE)
        return None if self._reported else self._whole(sides, root.span)

    def _whole(self, sides: Sides, span: Span) -> Events:
        return self._sets.whole([each.events for each in sides], span)

    def _sides(self, node: tree.Node, scope: Scope) -> Sides:
        with self._reporting():
            return self._of_node(node, scope)
        return ()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except MisfitError as error:
            if (key := (error.diagnostic.code, error.diagnostic.span)) not in self._reported:
                self._reported.add(key)
                self._report.add(error.diagnostic)

    @contextmanager
    def _own_domains(self) -> Iterator[list[Domain]]:
        outer, self._domains = self._domains, []
        try:
            yield self._domains
        finally:
            self._domains = outer

    def _of_node(self, node: tree.Node, scope: Scope) -> Sides:
        span, each = node.span, self._distributor.each
        match node:
            case Literal():
                return (Side(Events(self._terms.constant(node.value, span))),)
            case tree.Path():
                sides: Sides = (Side(self.loader.load(node.text, span)),)
                self._names.sight(Name(span, span.text), sides)
                return sides
            case tree.Object():
                fields = {name.text: self._sides(value, scope) for name, value in node.fields}
                return each([*fields.values()], span, partial(self._operators.object, fields, span))
            case tree.Descent(field=field):
                subject = self._sides(node.subject, scope)
                if field.text == BLANK:
                    raise BlankReachedError(subjects=[side.events.value for side in subject])
                if isinstance(node.subject, tree.Path) and field.text in ("csv", "json", "jsonl"):
                    self._warnings[span] = suffix_as_field(span, node.subject.span.text)
                sides = each([subject], span, lambda e: self._operators.field(e[0], field, span))
                self._names.sight(field, sides)
                return sides
            case tree.Block():
                inner = dict(scope)
                for declaration in node.declarations:
                    with self._reporting():
                        inner |= self._declared(declaration, inner)
                return self._sides(node.body, inner)
            case tree.Solve():
                return self._solve(node, scope)
            case tree.Call():
                return self._call(node, scope)
        return self._operation(node, scope)

    def _declared(self, node: tree.Definition | tree.Import, scope: Scope) -> Scope:
        """A function is checked here as far as it can be without its arguments."""
        self._report.check_in()
        if isinstance(node, tree.Import):
            return self._names.imported(node.path, scope)
        if not node.parameters:
            with self._own_domains() as domains:
                sides = self._sides(node.value, scope)
            return self._names.bind(node.name, sides, unique(domains))
        inner = dict(scope)
        for each in node.parameters:
            inner |= self._names.bind_parameter(each, ())
        with self._own_domains():
            self._sides(node.value, inner)
        return self._names.bind(node.name, Function(node, dict(scope)))

    def _variable(self, name: Name, key: Key) -> Scope:
        value = self._terms.make(key, key.term.type if key.term else UNKNOWN, name.span)
        return self._names.bind_parameter(name, (Side(Events(value)),))

    # Operators

    def _operation(self, node: tree.Operation, scope: Scope) -> Sides:
        operator, span, each = node.operator, node.span, self._distributor.each
        if operator == "~":
            return self._relation(node, scope)
        places = [operand.span for operand in node.operands]
        if not all(sets := [self._sides(operand, scope) for operand in node.operands]):
            return ()
        match operator:
            case "undefined":
                nothing = self._terms.make(Constant(None), NEVER, span)
                return (Side(Events(nothing, guards=(self._terms.constant(False, span),))),)
            case "[":
                return each(sets, span, lambda members: self._operators.array(members, span))
            case "new":
                return (Side(self._sets.new(self._whole(sets[0], span), span)),)
            case "if":
                return self._choice(sets, places[0], span)
            case "assert":
                holds = self._sets.assertion(self._whole(sets[0], span), places[0])
                return each(sets[1:], span, lambda only: only[0].giving(only[0].value, holds))
            case "where":
                return each(
                    [sets[0], self._holding(sets[1], places[1])], span, self._provenance.together
                )
            case _ if operator in ALGEBRA:
                return self._algebra.combine(operator, sets[0], sets[1], span)
        return each(sets, span, lambda e: self._operators.operate(operator, e, places, span))

    def _truths(self, test: Sides, span: Span) -> Sides:
        return self._distributor.each([test], span, lambda e: self._terms.only(e[0], BOOLEAN, span))

    def _holding(self, test: Sides, span: Span, keys: Sequence[Key] = ()) -> Sides:
        """The events for which a condition is true. They are a domain of the keys in it."""
        sides, constrained, true = [], frozenset(keys), self._terms.constant(True, span)
        for events, choices in self._truths(test, span):
            holding, found = self._conditions.holding(events)
            sides.append(Side(holding.giving(true), choices))
            constrained |= found
        if constrained and sides:
            self._domains.append(Domain(constrained, tuple(each.events for each in sides)))
        return tuple(sides)

    def _choice(self, sets: Sequence[Sides], place: Span, span: Span) -> Sides:
        """Branches with sources of their own are a union, or one would multiply the other."""
        tests, each = self._truths(sets[0], place), self._distributor.each
        if all(len(sides) == 1 for sides in (tests, *sets[1:])):
            test, then, otherwise = (sides[0].events for sides in (tests, *sets[1:]))
            ours, theirs = ({*each.sources}.difference(test.sources) for each in (then, otherwise))
            if ours == theirs and not any(isinstance(e, Key) or needs_of(e) for e in ours):
                return each([tests, *sets[1:]], span, partial(self._operators.choice, span))

        def taken(both: Sequence[Events]) -> Events:
            return self._provenance.together(both).giving(both[1].value, both[0].value)

        opposite = each([tests], span, lambda e: self._operators.operate("!", e, [place], span))
        branches = ((tests, sets[1]), (opposite, sets[2]))
        return self._distributor.union([each(pair, span, taken) for pair in branches], span)

    def _relation(self, node: tree.Operation, scope: Scope) -> Sides:
        *written, body = node.operands
        if not all(sets := [self._sides(each, scope) for each in written]):
            return ()
        with self._provenance.relating(sets, written[0].span.to(written[-1].span)):
            return self._sides(body, scope)

    # Tic variables

    def _solve(self, node: tree.Solve, scope: Scope) -> Sides:
        keys = {each: Key(each.text) for each in node.variables if each.text not in scope}
        if not keys:
            raise refusal("unsolvable", node.header[0].span, "`solve` needs a new tic variable")
        return self._solved(keys, node.header, node.body, scope, node.span)

    def _solved(
        self,
        names: dict[Name, Key],
        header: Sequence[tree.Node],
        body: tree.Node,
        scope: Scope,
        span: Span,
    ) -> Sides:
        keys, inner = [*names.values()], dict(scope)
        for name, key in names.items():
            inner |= self._variable(name, key)
        conditions = [e for e in header if not (isinstance(e, tree.Call) and e.name.text[0] == "'")]
        with self._own_domains() as domains:
            tests = [self._holding(self._sides(e, inner), e.span, keys) for e in conditions]
            sides = self._sides(body, inner)
        self._domains += outside(keys, domains)
        if not (sides and all(tests)):
            return ()
        return (Side(self._solver.solve(keys, domains, self._whole(sides, span), span)),)

    def _call(self, node: tree.Call, scope: Scope) -> Sides:
        if node.name.text.endswith(BLANK):
            raise BlankReachedError([*reversed([*scope])])
        sets = [self._sides(each, scope) for each in node.arguments]
        meaning, _, domains = self._names.look_up(node.name, scope)
        if isinstance(meaning, str):
            return self._built_ins.call(meaning, node, sets)
        if not isinstance(meaning, Function):
            check_count(node, 0, 0)
            self._domains += domains
            return meaning
        parameters = meaning.definition.parameters
        plain = [n + 1 for n, each in enumerate(parameters) if not each.text.startswith("'")]
        check_count(node, max(plain, default=0), len(parameters))
        if not all(sets):
            return ()
        given, inner = dict(zip(parameters, sets, strict=False)), dict(meaning.scope)
        tics = [each for each in given if each.text.startswith("'")]
        for name in (each for each in given if each not in tics):
            inner |= self._names.bind_parameter(name, given[name])
        apply = partial(self._applied, meaning.definition, node, inner, tics)
        return self._distributor.each([given[each] for each in tics], node.span, apply)

    def _applied(
        self,
        function: tree.Definition,
        call: tree.Call,
        scope: Scope,
        tics: Sequence[Name],
        arguments: Sequence[Events],
    ) -> Sides:
        """A tic parameter takes each event of its argument in turn, or else is solved for."""
        self._report.check_in()
        if next(self._calls) > _MOST_CALLS:
            raise too_large(call.span)
        scope, keys = dict(scope), list[Key]()
        for name, given in zip(tics, arguments, strict=True):
            if given.sources:
                keys.append(Key(name.text, given.value))
                scope |= self._variable(name, keys[-1])
            else:
                scope |= self._names.bind_parameter(name, (Side(given),))
        omitted = {each: Key(each.text) for each in function.parameters[len(call.arguments) :]}
        with self._own_domains() as domains:
            if omitted:
                body = self._solved(omitted, (), function.value, scope, call.span)
            else:
                body = self._sides(function.value, scope)
        self._domains += outside(keys, domains)
        if not arguments:
            return body
        given = self._provenance.together(arguments)
        given = replace(given, sources=(*given.sources, *keys))
        return tuple(
            Side(self._provenance.together([given, events]).giving(events.value), choices)
            for events, choices in body
        )
