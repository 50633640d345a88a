"""A read in the words of a `match`."""

from collections.abc import Iterator
from functools import cache

from compiler.diagnostics.wording import shortened
from compiler.ontology.ontology import Ontology
from compiler.plan import terms
from compiler.plan.operators import (
    Aggregation,
    Filter,
    Join,
    Mark,
    Read,
    Relation,
    Restrict,
    Scan,
    spine,
    walk,
)
from compiler.stdlib import kernel
from compiler.stdlib.function import Function, Implementation
from compiler.stdlib.graph import entity, heads, moments, tails
from compiler.stdlib.library import MODULES
from compiler.stdlib.records import Reshape
from compiler.stdlib.variants import PAYLOAD, Tagging, TypeTest
from compiler.types.graph import type_names
from compiler.values.display import display
from compiler.values.json import dump_json
from compiler.values.kinds import Value

_MOST_TYPES = 3


@cache
def _function_names() -> dict[Implementation, str]:
    functions = [
        item
        for module in reversed(MODULES.values())
        for item in module.items.values()
        if isinstance(item, Function)
    ]
    return {each.implementation: str(one) for one in functions for each in one.overloads} | {
        entity.NUMBER_OF: "number_of",
        heads.HAS_KIND: "has_type",
        kernel.INDEX: "index",
        moments.INSTANT: "instant",
        tails.ONLY: "only",
    }


def name_of(implementation: Implementation) -> str:
    if isinstance(implementation, Reshape | Tagging | TypeTest):
        return str(implementation)
    return (
        "payload"
        if implementation is PAYLOAD
        else _function_names().get(implementation, "built_in")
    )


def literal(value: Value) -> str:
    return shortened(dump_json(value) if isinstance(value, str) else display(value), 40)


def _typed(name: str, types: frozenset[str], ontology: Ontology) -> str:
    """With the fewest types that cover these, unless that is all or many."""
    names = type_names(types, ontology)
    is_plain = types in (ontology.all_types, ontology.link_types) or len(names) > _MOST_TYPES
    return name if is_plain else f"{name}: {' | '.join(names) or 'Never'}"


def _bounds(least: int, most: int | None) -> str:
    return f"{{{least},{'' if most is None else most}}}"


class ReadPrinter:
    def __init__(self, read: Read, ontology: Ontology) -> None:
        self._read, self._ontology = read, ontology
        parts = list(walk(read.relation))
        self._scans = {each.entity: each for each in parts if isinstance(each, Scan)}
        self._marks = {each.flag: each.subquery for each in parts if isinstance(each, Mark)}
        self._groupings = [each for each in parts if isinstance(each, Aggregation)]

    def clauses(self) -> list[str]:
        """The statement in the words of a `match`."""
        read = self._read
        lines = list(self._relation(read.relation))
        if read.outer:
            lines.append(f"for each given {', '.join(map(self._term, read.outer))}")
        if read.order:
            keys = (self._term(key.term) + " desc" * key.descending for key in read.order)
            lines.append(f"order by {', '.join(keys)}")
        if read.limit is not None:
            lines.append(f"limit {read.limit}")
        return [*lines, f"read {', '.join(map(self._term, read.columns)) or 'no column'}"]

    def _relation(self, relation: Relation) -> Iterator[str]:
        for each in reversed(list(spine(relation))):
            match each:
                case Join():
                    yield f"match {self._pattern(each)}"
                case Restrict(_, bound, types):
                    yield f"with ({_typed(self._term(bound), types, self._ontology)})"
                case Filter(_, conditions):
                    yield f"where {' && '.join(map(self._term, conditions))}"
                case Aggregation(keys=keys):
                    yield f"group by {', '.join(self._term(key) for _, key in keys) or 'nothing'}"

    def _pattern(self, join: Join) -> str:
        unseen = {scan.entity: scan.types for scan in join.inputs}

        def shown(bound: terms.Bound) -> str:
            name = self._term(bound)
            return _typed(name, unseen.pop(bound), self._ontology) if bound in unseen else name

        parts = [
            f"({shown(c.source)}) -[{shown(c.link)}]-> ({shown(c.target)})"
            for c in join.connections
        ]
        for reach in join.reaches:
            link, bounds = _typed("", reach.types, self._ontology), _bounds(reach.least, reach.most)
            # It is written from where the search starts.
            start, end = map(shown, (reach.source, reach.target)[:: 1 if reach.is_forward else -1])
            arrow = f"-[{link}]->" if reach.is_forward else f"<-[{link}]-"
            parts.append(f"({start}) {arrow}{bounds} ({end})")
        return ", ".join([*parts, *(f"({shown(bound)})" for bound in list(unseen))]) or "once"

    def _term(self, term: terms.Term, is_operand: bool = False) -> str:
        text = self._term
        match term:
            case terms.Constant():
                return literal(term.value)
            case terms.Bound():
                return self._scans[term].name or f"_{term.number}"
            case terms.Identity():
                return f"number_of({text(term.entity)})"
            case terms.Flag():
                return f"exists({' '.join(self._relation(self._marks[term]))})"
            case terms.Output():
                return self._output(term)
            case terms.Property():
                name = self._ontology.property_names.get(term.urls[0], term.urls[0])
                return f"{text(term.subject)}.{name}"
            case terms.SameId():
                sides = zip(map(text, term.entities), term.columns, strict=True)
                return " == ".join(f"{own}.{end.replace('entity', 'id')}" for own, end in sides)
            case terms.HasType():
                names = " | ".join(type_names(term.types, self._ontology)) or "Never"
                return f"({text(term.entity)} is {names})"
            case terms.Apply(implementation=TypeTest() as test):
                return f"({text(term.arguments[0], True)} {test})"
            case terms.Construct():
                members = ", ".join(map(text, term.members))
                return f"[{members}]" if term.kind == "list" else f"({members})"
            case terms.Choice():
                return f"(if {text(term.test)} then {text(term.then)} else {text(term.otherwise)})"
        if (name := name_of(term.implementation)).isidentifier():
            return f"{name}({', '.join(map(text, term.arguments))})"
        first, *rest = (text(argument, True) for argument in term.arguments)
        if not rest:
            return name + first
        needs_brackets = is_operand or name == "||"
        return ("({} {} {})" if needs_brackets else "{} {} {}").format(first, name, *rest)

    def _output(self, output: terms.Output) -> str:
        for grouping in self._groupings:
            if key := dict(grouping.keys).get(output):
                return self._term(key)
            for result, aggregate, given in grouping.results:
                if result == output:
                    name, *words = aggregate.name.split()
                    shown = "" if isinstance(given, terms.Constant) else self._term(given)
                    return f"{name}({' '.join([*words, shown])})"
        raise AssertionError("every output has its grouping")
