"""The values of a query's block that PostgreSQL can compute, as terms.

A term never fails. So it can be computed earlier, or more often, than the program would.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from compiler.ontology.ontology import Ontology
from compiler.plan import mir, terms
from compiler.plan.mir import Control, Instruction, guards_of
from compiler.plan.operators import (
    Aggregation,
    Connection,
    Filter,
    Join,
    Mark,
    Reach,
    Relation,
    Restrict,
    Scan,
    spine,
    walk,
)
from compiler.plan.terms import Bound, Flag, Term
from compiler.stdlib.core.comparison import EQUAL
from compiler.stdlib.core.logic import AND, OR
from compiler.stdlib.function import Implementation
from compiler.stdlib.graph.entity import FIELDS, IDS, NUMBER_OF
from compiler.stdlib.graph.tails import EXISTS
from compiler.stdlib.variants import TypeTest
from compiler.syntax.limits import MAX_PATTERN_PARTS
from compiler.types.cases import cases, entity_urls
from compiler.types.graph import Described, PropertiesOf, property_type
from compiler.types.kinds import EntityType, StructType, Type, optional, union
from compiler.values.kinds import Number, Value
from compiler.values.numbers import MAX_STORED_DIGITS, digit_count

_MAX_SIZE = 20_000
_MAX_DEPTH = 100


class Translated(NamedTuple):
    term: Term
    size: int = 1
    """As a tree, which is how SQL spells it."""
    depth: int = 1
    flags: tuple[Flag, ...] = ()


class Translator:
    """For one statement."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._known: dict[Instruction, Translated | None] = {}
        self._types: dict[Bound, frozenset[str]] = {}
        self._subqueries: dict[Flag, Relation] = {}
        self._numbers = count()

    @classmethod
    def of(cls, fetch: Instruction, ontology: Ontology) -> "Translator":
        """For more of a read's block to go into its statement."""
        assert isinstance(fetch.operation, mir.Fetch)
        read, [block], translator = fetch.operation.read, fetch.blocks, cls(ontology)
        parts = list(walk(read.relation))
        translator._types = {each.entity: each.types for each in parts if isinstance(each, Scan)}
        used = (number for each in parts for number in _numbers_in(each))
        translator._numbers = count(max(used, default=-1) + 1)
        translator._known = dict(zip(block.parameters, map(Translated, read.columns), strict=True))
        # A subquery has the axes of the run, which a query with its own does not share.
        translator.visit(block, with_subqueries=not fetch.operation.query.has_axes)
        return translator

    def number(self) -> int:
        """One that nothing else in the statement has."""
        return next(self._numbers)

    def scan(self, query: mir.Query, outer: Sequence[Bound] = ()) -> tuple[Relation, list[Bound]]:
        """The pattern alone. `outer` stands for its last scans, if those are bound further out."""
        own = [Bound(self.number()) for _ in query.scans[len(outer) :]]
        entities = [*own, *outer]
        self._types.update(zip(own, query.scans, strict=False))
        relation: Relation = Join(
            tuple(map(Scan, own, query.scans, query.names)),
            tuple(Connection(*(entities[place] for place in each)) for each in query.connections),
            tuple(
                Reach(self.number(), entities[source], entities[target], types, least, most)
                for source, target, types, least, most in query.repetitions
            ),
        )
        for entity, types in zip(outer, query.scans[len(own) :], strict=True):
            if not self._types[entity] <= types:
                relation = Restrict(relation, entity, types)
        return relation, entities

    def visit(self, block: mir.Block, with_subqueries: bool) -> None:
        """In order, so that each instruction finds its operands done."""
        for instruction in block.instructions:
            for inner in instruction.blocks:
                # Any other block may run at another time than the row's.
                self.visit(inner, with_subqueries and instruction.operation is Control.BRANCH)
            is_subquery = with_subqueries and instruction.operation is EXISTS.implementation
            found = self._exists(instruction) if is_subquery else self._translate(instruction)
            fits = found and found.size <= _MAX_SIZE and found.depth <= _MAX_DEPTH
            self._known[instruction] = found if fits else None

    def get(self, instruction: Instruction) -> Translated | None:
        if instruction not in self._known and isinstance(instruction.operation, mir.Constant):
            return _constant(instruction.operation.value, 1)
        if instruction not in self._known and isinstance(instruction.operation, mir.Build):
            self._known[instruction] = (
                None  # from outside, so only if all its members are constants
            )
            if len(mir.constant_operands(instruction)) == len(instruction.operands):
                self._known[instruction] = self._translate(instruction)
        return self._known.get(instruction)

    def is_inside(self, instruction: Instruction) -> bool:
        return instruction in self._known

    def marked(self, relation: Relation, flags: Sequence[Flag]) -> Relation:
        """With each of the flags that it does not have yet."""
        for flag in flags:
            if not any(isinstance(each, Mark) and each.flag == flag for each in spine(relation)):
                relation = Mark(relation, flag, self._subqueries[flag])
        return relation

    def filtered(self, relation: Relation, conditions: Sequence[Translated]) -> Relation:
        relation = self.marked(relation, [flag for each in conditions for flag in each.flags])
        return Filter(relation, tuple(each.term for each in conditions)) if conditions else relation

    def _translate(self, instruction: Instruction) -> Translated | None:
        operation = instruction.operation
        if isinstance(operation, mir.Constant):
            return _constant(operation.value, 1)
        if operation is EQUAL.implementation and (same := self._same_id(instruction)):
            return Translated(same, 3, 2)
        sources = [*instruction.operands, *(block.result for block in instruction.blocks)]
        parts = [found for source in sources if (found := self.get(source))]
        if len(parts) < len(sources):
            return None
        members = tuple(part.term for part in parts)
        term: Term | None = None
        if operation is NUMBER_OF and isinstance(members[0], Bound):
            term = terms.Identity(members[0])
        elif isinstance(operation, TypeTest) and isinstance(members[0], Bound):
            term = self._has_type(members[0], operation.test)
        elif isinstance(operation, Implementation) and operation.sql:
            is_safe = not operation.may_fail(mir.constant_operands(instruction))
            term = terms.Apply(operation, members) if is_safe else None
        elif isinstance(operation, mir.Build):
            term = terms.Construct(operation.kind, members, operation.names)
        elif isinstance(operation, mir.Field):
            term = self._property(members[0], operation)
        elif operation is Control.BRANCH:
            term = _choice(instruction, *members)
        return _combined(term, parts) if term else None

    def _same_id(self, equality: Instruction) -> Term | None:
        """Two ids are equal if their numbers are, which need no look-up."""
        sides = [
            (found.term, column)
            for each in equality.operands
            for column, read in IDS.items()
            if each.operation is read and (found := self.get(each.operands[0]))
        ]
        entities = tuple([each for each, _ in sides if isinstance(each, Bound)])
        return terms.SameId(entities, tuple([c for _, c in sides])) if len(entities) == 2 else None

    def _has_type(self, entity: Bound, test: Type) -> Term | None:
        if any(isinstance(each, StructType) for each in cases(test)):
            return None
        entities = union(*[each for each in cases(test) if isinstance(each, EntityType)])
        return terms.HasType(entity, entity_urls(entities, self._ontology))

    def _property(self, subject: Term, field: mir.Field) -> Term | None:
        if isinstance(subject, Bound) and field.name not in FIELDS:
            holders = PropertiesOf(self._types[subject], self._ontology).holders
            return (
                terms.Property.of(
                    subject, field.urls, property_type(field.urls, holders, self._ontology)
                )
                if field.urls
                else None
            )
        if not isinstance(subject, terms.Property) or not field.urls:
            return None
        holders = [
            each
            for case in cases(subject.type)
            if isinstance(case, Described)
            for each in case.holders
        ]
        return terms.Property.of(
            subject, field.urls, optional(property_type(field.urls, holders, self._ontology))
        )

    def _exists(self, instruction: Instruction) -> Translated | None:
        [stream] = instruction.operands
        query = stream.operation
        if not isinstance(query, mir.Query) or query.has_axes:
            return None
        found = [self.get(operand) for operand in stream.operands]
        outer = [
            each.term.entity for each in found if each and isinstance(each.term, terms.Identity)
        ]
        if (
            len(outer) < len(found)
            or len(self._types) + len(query.scans) - len(outer) > MAX_PATTERN_PARTS
        ):
            return None
        [block] = stream.blocks
        types_outside = dict(self._types)
        known_outside = {each: self._known.get(each) for each in (*block.parameters, *block.walk())}
        relation, entities = self.scan(query, outer)
        self._known.update(zip(block.parameters, map(Translated, entities), strict=True))
        for entity, types in zip(outer, query.scans[len(query.scans) - len(outer) :], strict=True):
            self._types[entity] &= types
        self.visit(block, with_subqueries=True)
        self._types |= types_outside
        guards = [self.get(each.operands[0]) for each in guards_of(block)]
        conditions = [each for each in guards if each]
        outside = {flag for each in conditions for flag in each.flags} - self._own_flags(block)
        # Terms of the subquery mean nothing to the statement around it.
        self._known |= known_outside
        if len(conditions) < len(guards) or outside:
            return None
        flag = Flag(self.number())
        self._subqueries[flag] = self.filtered(relation, conditions)
        return _combined(flag, conditions)._replace(flags=(flag,))

    def _own_flags(self, block: mir.Block) -> set[Flag]:
        found = (
            self._known.get(each)
            for each in block.walk()
            if each.operation is EXISTS.implementation
        )
        return {flag for each in found if each for flag in each.flags}


def _numbers_in(relation: Relation) -> Iterator[int]:
    match relation:
        case Scan(entity=numbered) | Mark(flag=numbered):
            yield numbered.number
        case Join():
            yield from (reach.number for reach in relation.reaches)
        case Aggregation():
            yield relation.number


def _combined(term: Term, parts: Sequence[Translated]) -> Translated:
    flags = tuple(dict.fromkeys(flag for part in parts for flag in part.flags))
    depth = 1 + max((part.depth for part in parts), default=0)
    return Translated(term, 1 + sum(part.size for part in parts), depth, flags)


def _choice(branch: Instruction, test: Term, then: Term, otherwise: Term) -> Term:
    if mir.is_constant(branch.blocks[1].result, False):
        return terms.Apply(AND.implementation, (test, then))
    if mir.is_constant(branch.blocks[0].result, True):
        return terms.Apply(OR.implementation, (test, otherwise))
    return terms.Choice(test, then, otherwise)


def _constant(value: Value, depth: int) -> Translated | None:
    if value is None or isinstance(value, bool | str):
        return Translated(terms.Constant(value))
    if isinstance(value, Number):
        return (
            Translated(terms.Constant(value)) if digit_count(value) <= MAX_STORED_DIGITS else None
        )
    if not isinstance(value, list) or len(value) > MAX_STORED_DIGITS or depth > 1:
        return None
    parts = [found for member in value if (found := _constant(member, depth + 1))]
    term = terms.Construct("list", tuple(part.term for part in parts))
    return _combined(term, parts) if len(parts) == len(value) else None
