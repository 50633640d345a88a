"""Turns a well-typed HIR into operators."""

from compiler.check.checker import Typing
from compiler.plan import terms
from compiler.plan.operators import Connection, Filter, Join, Mark, Plan, Relation, Restrict, Scan
from compiler.plan.placement import place
from compiler.resolve import hir
from compiler.stdlib.graph import EXISTS
from compiler.stdlib.option import OR_ELSE
from compiler.types.kinds import NULL
from compiler.types.lattice import may_be_null


def lower(root: hir.Node, typing: Typing) -> Plan:
    lowering = _Lowering(typing)
    result, bindings = root, []
    if isinstance(root, hir.Match):
        assert root.result
        lowering.pattern(root)
        result, bindings = root.result, [lowering.bound[variable] for variable in root.variables]
    value = lowering.term(result)
    return place(lowering.relation, tuple(bindings), value, typing.types[result])


class _Lowering:
    def __init__(self, typing: Typing) -> None:
        self._typing = typing
        self._flags = 0
        self.bound: dict[hir.Variable, terms.Bound] = {}
        self.relation: Relation = Join()
        """The rows that terms are being lowered over. Each `exists` adds a `Mark` to it."""

    def pattern(self, pattern: hir.Match) -> None:
        candidates = self._typing.candidates[pattern]
        scans = []
        for variable in pattern.variables:
            self.bound[variable] = terms.Bound(len(self.bound))
            scans.append(Scan(self.bound[variable], candidates[variable] or frozenset()))
        connections = (
            Connection(*(self.bound[end.variable] for end in (link.link, link.source, link.target)))
            for link in pattern.connections
        )
        self.relation = Join(tuple(scans), tuple(connections))
        for mention in pattern.mentions:
            if mention.type_name and mention.variable not in pattern.variables:
                types = mention.types or frozenset()
                self.relation = Restrict(self.relation, self.bound[mention.variable], types)
        if pattern.condition:
            condition = self.term(pattern.condition)
            self.relation = Filter(self.relation, condition)

    def term(self, node: hir.Node) -> terms.Term:
        match node:
            case hir.Constant():
                return terms.Constant(node.value)
            case hir.Reference():
                return self.bound[node.variable]
            case hir.Apply():
                return self._apply(node)
            case hir.Access():
                return self._access(node)
            case hir.Struct():
                members = tuple(self.term(value) for _, value in node.fields)
                return terms.Construct("struct", members, tuple(name for name, _ in node.fields))
            case hir.Tuple():
                return terms.Construct("tuple", tuple(map(self.term, node.elements)))
            case hir.List():
                return terms.Construct("list", tuple(map(self.term, node.elements)))
        raise AssertionError(f"the type checker lets no {type(node).__name__} stand as a value")

    def _apply(self, call: hir.Apply) -> terms.Term:
        first = call.arguments[0]
        if call.function is EXISTS:
            assert isinstance(first, hir.Match)
            return self._exists(first)
        # Settling `??` where the types decide it leaves every entity a plain variable, and
        # every struct a `Construct`, for `_access` to take apart.
        if call.function is OR_ELSE and self._typing.types[first] is NULL:
            return self.term(call.arguments[1])
        if call.function is OR_ELSE and not may_be_null(self._typing.types[first]):
            return self.term(first)
        implementation = self._typing.overloads[call].implementation
        assert implementation
        return terms.Apply(implementation, tuple(map(self.term, call.arguments)))

    def _exists(self, pattern: hir.Match) -> terms.Flag:
        outer = self.relation
        self.pattern(pattern)
        self._flags += 1
        flag = terms.Flag(self._flags)
        self.relation = Mark(outer, flag, self.relation)
        return flag

    def _access(self, node: hir.Access) -> terms.Term:
        subject, field = self.term(node.subject), self._typing.fields[node]
        if field.property_urls:
            return terms.Property(subject, field.property_urls, field.type)
        assert isinstance(subject, terms.Construct)
        name = node.field.text
        return subject.members[subject.names.index(name) if subject.names else int(name)]
