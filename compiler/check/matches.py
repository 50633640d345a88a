"""The type of a `match`, and of the calls whose types depend on the graph."""

from compiler.check import patterns
from compiler.check.context import Context
from compiler.check.facts import except_about, facts_of
from compiler.check.grouping import surely_has_keys
from compiler.check.typing import Candidates
from compiler.resolve import hir
from compiler.resolve.traversal import read_from_outside, variables_of
from compiler.stdlib.graph.aggregates import RECIPES
from compiler.stdlib.graph.entity import HOPS
from compiler.stdlib.graph.heads import EVERY_ENTITY
from compiler.stdlib.graph.moments import AT
from compiler.stdlib.ordering import SORTABLE
from compiler.types.cases import entity_urls
from compiler.types.graph import entity_of
from compiler.types.inference.constraints import Origin
from compiler.types.kinds import (
    BOOLEAN,
    ERROR,
    INTEGER,
    UNKNOWN,
    EntityType,
    GraphType,
    ListType,
    StructType,
    TupleType,
    Type,
    optional,
)
from compiler.types.lattice import may_be_null, without_null
from compiler.types.substitution import Scheme, solved
from compiler.types.subtyping import is_subtype

_OUTER = optional(EntityType(UNKNOWN))


class Matches:
    def __init__(self, context: Context) -> None:
        self._context, self._variables = context, context.typing.variables
        self._is_grouped = False
        """Whether an aggregate here is sure to have a row."""

    def infer(self, node: hir.Match) -> Type:
        context, condition = self._context, node.patterns[0].condition
        if node.limit:
            context.require(node.limit, INTEGER, "a limit")
        # A pattern reads each entity that it names anew, perhaps at another time.
        with context.knowing(except_about(context.facts, set(variables_of(node)).__contains__)):
            outside = self.pattern(node.patterns[0])
            context.facts += facts_of(condition, True) if condition else ()
            result = self._rest(node)
        self._variables |= outside
        return GraphType(result)

    def _rest(self, node: hir.Match) -> Type:
        context, optionals = self._context, node.patterns[1:]
        for pattern in optionals:
            self._variables |= self.pattern(pattern)
            for variable in pattern.variables:
                if (type_ := self._variables[variable].type) is not ERROR:
                    self._variables[variable] = Scheme((), optional(type_))
        was_grouped, self._is_grouped = self._is_grouped, surely_has_keys(node)
        result = context.infer(node.result, UNKNOWN) if node.result else TupleType()
        for field in node.fields:
            assert isinstance(result, StructType)
            self._variables[field] = Scheme((), result.fields[str(field.name)])
        for key in node.order:
            context.require(key.value, SORTABLE(), "a sort key")
        self._is_grouped = was_grouped
        return result

    def pattern(self, pattern: hir.Pattern) -> dict[hir.Variable, Scheme]:
        """A variable from outside is left as narrow as the pattern makes it. It gives the old."""
        context, ontology = self._context, self._context.ontology
        assert ontology
        outer = {
            each.variable: each
            for each in pattern.mentions
            if each.variable not in pattern.variables
        }
        known: Candidates = {variable: self._entity_types(each) for variable, each in outer.items()}
        candidates, problems = patterns.infer(pattern, known, ontology)
        context.typing.candidates[pattern] = candidates
        for problem in problems:
            if problem not in context.report.diagnostics:  # each use of a function finds it
                context.report.add(problem)
        outside = {variable: self._variables[variable] for variable in outer}
        routes = {each.link.variable for each in pattern.connections if each.repeat}
        for variable, urls in candidates.items():
            type_ = ERROR if urls is None else entity_of(urls, ontology)
            is_route = urls is not None and variable in routes
            self._variables[variable] = Scheme((), ListType(type_) if is_route else type_)
        if pattern.condition:
            context.require(pattern.condition, BOOLEAN, "a condition")
        return outside

    def _entity_types(self, mention: hir.Mention) -> frozenset[str] | None:
        ontology = self._context.ontology
        assert ontology
        type_ = solved(self._variables[mention.variable].type)
        role = f"`{mention.variable.name}`, which is bound outside the pattern,"
        # Null matches nothing, so that an optional part can be followed further.
        wanted = _OUTER if may_be_null(type_) else EntityType(UNKNOWN)
        origin = Origin(mention.span, role, mention.variable.span)
        self._context.inference.require(type_, wanted, origin)
        is_entity = type_ is not ERROR and (type_.has_holes or is_subtype(type_, wanted))
        return (entity_urls(type_, ontology) or ontology.all_types) if is_entity else None

    def refine(self, node: hir.Apply, result: Type) -> Type:
        """What the signature of a function cannot say."""
        typing = self._context.typing
        if not (overload := typing.overloads.get(node)) or result is ERROR:
            return result
        if node.function is AT:
            return self._at(node, result)
        if node.function in HOPS and overload.signature.result is EVERY_ENTITY:
            return self._hop(node) or result
        if self._is_grouped and overload in RECIPES and not RECIPES[overload].of_stream:
            given = [solved(typing.types[each.value]) for each in node.arguments]
            if not any(each.has_holes or may_be_null(each) for each in given):
                return without_null(solved(result))
        return result

    def _at(self, node: hir.Apply, result: Type) -> Type:
        """An entity that it reads may not exist then."""
        ontology, known = self._context.ontology, solved(result)
        value = self._context.typing.last_argument(node)
        outer = [solved(self._context.typing.types[each]) for each in read_from_outside(value)]
        if not (ontology and any(each.has_holes or entity_urls(each, ontology) for each in outer)):
            return result
        is_test = not known.has_holes and is_subtype(known, BOOLEAN)
        has_empty = is_test or isinstance(known, GraphType)
        return result if has_empty else optional(result)

    def _hop(self, node: hir.Apply) -> Type | None:
        ontology = self._context.ontology
        assert ontology
        given = entity_urls(solved(self._context.typing.types[node.arguments[0].value]), ontology)
        start, end = HOPS[node.function]
        found: set[str] = set()
        for link, sources in ontology.joins.items():
            for source, targets in sources.items():
                parts = ({link}, {source}, targets)
                if not given.isdisjoint(parts[start]):
                    found |= parts[end]
        return GraphType(entity_of(frozenset(found), ontology)) if found else None
