"""The tree as one set. A function's body is elaborated anew for each call, so none remains."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from compiler.diagnostics.diagnostic import Report
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import counted
from compiler.plan.mir import Constant
from compiler.quirrel import library
from compiler.quirrel.errors import not_found, refusal
from compiler.quirrel.events import Events, Fresh, Key, Term, unique
from compiler.quirrel.library.functions import TYPE_TESTS
from compiler.quirrel.library.reductions import RANKS, REDUCTIONS
from compiler.quirrel.loading import Loader
from compiler.quirrel.operators import Operators
from compiler.quirrel.provenance import Provenance
from compiler.quirrel.sets import ALGEBRA, Sets
from compiler.quirrel.solving import Solver
from compiler.quirrel.terms import Terms
from compiler.resolve.names import Graph
from compiler.resolve.sightings import BLANK
from compiler.resolve.surroundings import Surroundings
from compiler.syntax.ast import Literal, Name
from compiler.syntax.quirrel import tree
from compiler.types.kinds import BOOLEAN, NEVER, STRING, UNKNOWN


@dataclass(frozen=True)
class _Function:
    definition: tree.Definition
    scope: "_Scope"


_Scope: TypeAlias = Mapping[str, Events | _Function | str]
"""A name of the library stands for its whole path."""
_PRELUDE: _Scope = {name: name for name in library.NAMES}


class BlankReachedError(Exception):
    """For completion: the names in scope there, or the set whose field it would be."""

    def __init__(self, names: Sequence[str] = (), subject: Term | None = None) -> None:
        self.names, self.subject = names, subject


class Elaborator:
    def __init__(self, surroundings: Surroundings, report: Report) -> None:
        self._report, self._terms, self._provenance = report, Terms(), Provenance()
        self.graph = Graph(surroundings.ontology)
        self.loader = Loader(self.graph, surroundings, self._terms)
        self._operators = Operators(self._terms, self._provenance, self.loader)
        self._sets = Sets(self._terms, self._provenance)
        self._solver = Solver(self._terms, self._sets)

    def events(self, node: tree.Node, scope: _Scope = _PRELUDE) -> Events:
        match node:
            case Literal():
                return Events(self._terms.constant(node.value, node.span))
            case tree.Path():
                return self.loader.load(node.text, node.span)
            case tree.Object():
                fields = {name.text: self.events(value, scope) for name, value in node.fields}
                return self._operators.object(fields, node.span)
            case tree.Descent():
                subject = self.events(node.subject, scope)
                if node.field.text == BLANK:
                    raise BlankReachedError(subject=subject.value)
                return self._operators.field(subject, node.field, node.span)
            case tree.Block():
                inner = dict(scope)
                for each in node.declarations:
                    inner |= self._declared(each, inner)
                return self.events(node.body, inner)
            case tree.Solve():
                return self._solve(node, scope)
            case tree.Call():
                return self._call(node, scope)
        return self._operation(node, scope)

    def _declared(self, node: tree.Definition | tree.Import, scope: _Scope) -> _Scope:
        self._report.check_in()
        if isinstance(node, tree.Import):
            return _imported(node.path, scope)
        if not node.parameters:
            return {node.name.text: self.events(node.value, scope)}
        # A function that is never called is still checked.
        unknown = {each.text: self._variable(Key(each.text), each.span) for each in node.parameters}
        self.events(node.value, {**scope, **unknown})
        return {node.name.text: _Function(node, dict(scope))}

    def _variable(self, key: Key, span: Span) -> Events:
        return Events(self._terms.make(key, key.term.type if key.term else UNKNOWN, span))

    def _operation(self, node: tree.Operation, scope: _Scope) -> Events:
        operator, span, terms = node.operator, node.span, self._terms
        places = [each.span for each in node.operands]
        if operator == "~":
            return self._relation(node, scope)
        sets = [self.events(each, scope) for each in node.operands]
        match operator:
            case "undefined":
                nothing = terms.make(Constant(None), NEVER, span)
                return Events(nothing, guards=(terms.constant(False, span),))
            case "[":
                return self._operators.array(sets, span)
            case "new":
                return self._sets.new(sets[0], span)
            case "if":
                return self._choice(sets, places[0], span)
            case "assert":
                return sets[1].giving(sets[1].value, self._sets.assertion(sets[0], places[0]))
            case "where":
                test = terms.only(sets[1], BOOLEAN, places[1])
                whole = self._provenance.together([sets[0], test], span)
                return self._solver.filtered(whole, test.value)
            case _ if operator in ALGEBRA:
                return self._sets.combine(operator, sets[0], sets[1], span)
        return self._operators.operate(operator, sets, places, span)

    def _choice(self, sets: Sequence[Events], place: Span, span: Span) -> Events:
        """Branches with sources of their own are a union, or one would multiply the other."""
        test, then, otherwise = self._terms.only(sets[0], BOOLEAN, place), sets[1], sets[2]
        if {*test.sources, *then.sources} == {*test.sources, *otherwise.sources}:
            return self._operators.choice(test, then, otherwise, span)
        opposite = self._operators.operate("!", [test], [place], span)
        sides = [
            self._provenance.together([condition, branch], span).giving(
                branch.value, condition.value
            )
            for condition, branch in ((test, then), (opposite, otherwise))
        ]
        return self._sets.either(sides, span)

    def _relation(self, node: tree.Operation, scope: _Scope) -> Events:
        *written, body = node.operands
        sets = [self.events(each, scope) for each in written]
        with self._provenance.relating(sets, written[0].span.to(written[-1].span)):
            return self.events(body, scope)

    def _solve(self, node: tree.Solve, scope: _Scope) -> Events:
        keys = {each: Key(each.text) for each in node.variables if each.text not in scope}
        if not keys:
            raise refusal("unsolvable", node.header[0].span, "`solve` needs a new tic variable")
        inner = {
            **scope,
            **{name.text: self._variable(key, name.span) for name, key in keys.items()},
        }
        conditions = (self.events(each, inner) for each in node.header)
        header = [self._solver.filtered(each, each.value) for each in conditions if each.sources]
        return self._solver.solve(
            [*keys.values()], header, self.events(node.body, inner), node.span
        )

    # Calls

    def _call(self, node: tree.Call, scope: _Scope) -> Events:
        if node.name.text.endswith(BLANK):
            raise BlankReachedError([*reversed([*scope])])
        if (item := scope.get(node.name.text)) is None:
            raise not_found("set or function", node.name.span, node.name.text, scope)
        if isinstance(item, Events):
            _check_count(node, 0, 0)
            return item
        sets = [self.events(each, scope) for each in node.arguments]
        if isinstance(item, _Function):
            return self._applied(item, node, sets)
        return self._built_in(item, node, sets)

    def _applied(self, function: _Function, node: tree.Call, sets: Sequence[Events]) -> Events:
        """A tic parameter takes each event of its argument in turn, or else is solved for."""
        self._report.check_in()
        parameters, scope = function.definition.parameters, dict(function.scope)
        plain = [n + 1 for n, each in enumerate(parameters) if not each.text.startswith("'")]
        _check_count(node, max(plain, default=0), len(parameters))
        ranging: list[Events] = []
        for parameter, given in zip(parameters, sets, strict=False):
            if parameter.text.startswith("'") and (given.sources or given.guards):
                key = Key(parameter.text, given.value)
                sources = (*given.sources, key)
                ranging.append(
                    Events(given.value, sources, given.guards, given.origins, given.width)
                )
                given = self._variable(key, parameter.span)
            scope[parameter.text] = given
        keys = {each: Key(each.text) for each in parameters[len(sets) :]}
        scope |= {name.text: self._variable(key, name.span) for name, key in keys.items()}
        body = self.events(function.definition.value, scope)
        body = self._solver.solve([*keys.values()], (), body, node.span) if keys else body
        if not ranging:
            return body
        given = self._provenance.together(ranging, node.span)
        sources, guards = unique(given.sources, body.sources), unique(given.guards, body.guards)
        return Events(body.value, sources, guards, given.origins | body.origins, given.width)

    def _built_in(self, name: str, node: tree.Call, sets: Sequence[Events]) -> Events:
        span, places = node.span, [each.span for each in node.arguments]
        function, reducer = library.POINTWISE.get(name), REDUCTIONS.get(name)
        count = len(described.parameters) if (described := function or reducer) else 1
        _check_count(node, count, count)
        if function:
            return self._operators.apply(function, sets, places, span)
        if reducer:
            return self._sets.reduce(reducer, sets, places, span)
        [only] = sets
        if name in TYPE_TESTS:
            return only.giving(self._terms.has_type(only.value, TYPE_TESTS[name]))
        if name in RANKS:
            return self._sets.rank(RANKS[name], only, span)
        if name != "load":
            return (self._sets.distinct if name == "distinct" else self._sets.flatten)(only, span)
        match only.value.operation:
            case Constant(str(path)) if not only.sources:
                return self.loader.load(path, places[0])
        if self.loader.has_loaded(only):
            return only
        paths = self._sets.distinct(self._terms.only(only, STRING, places[0]), span)
        loaded = self._sets.either(self.loader.computed(paths), span)
        return self._sets.ranging(Fresh(loaded), loaded.value.type, span)


def _check_count(node: tree.Call, least: int, most: int) -> None:
    if not least <= len(node.arguments) <= most:
        wanted = counted(most if len(node.arguments) > most else least, "argument")
        message = f"`{node.name.text}` takes {wanted}, but is given {len(node.arguments)}"
        advice = None if node.arguments else "a call has no space before its bracket"
        raise refusal("argument-count", node.span, message, advice)


def _imported(path: Name, scope: _Scope) -> _Scope:
    """`import a::b` binds `b`, or `b::c` if that is a module. `import a::b::*` binds `c`."""
    module, _, last = path.text.rpartition("::")
    start = f"{module}::" if last == "*" else f"{path.text}::"
    kept = len(module) + 2 if module else 0
    found = {name[kept:]: scope[name] for name in scope if f"{name}::".startswith(start)}
    if not found:
        raise not_found("module or function", path.span, path.text, scope)
    return found
