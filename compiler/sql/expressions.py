"""Terms as SQL."""

from enum import Enum, auto
from typing import LiteralString, assert_never

from compiler.plan.terms import (
    Apply,
    Bound,
    Choice,
    Constant,
    Construct,
    Flag,
    HasType,
    Identity,
    Output,
    Property,
    SameId,
    Stored,
    Term,
    outline,
)
from compiler.sql import timing
from compiler.sql.catalog import Catalog
from compiler.sql.itinerary import Column
from compiler.sql.sources import Source
from compiler.sqltext.fragments import Fragment, alias, array_parameter, joined, parameter, sql
from compiler.sqltext.operands import Form, Operand, constant, either, json_array
from compiler.stdlib.core.comparison import EQUAL
from compiler.values.json import dump_json


class Encoding(Enum):
    """How a column travels."""

    NATIVE = auto()
    JSON = auto()
    """As text. A number does too, since a whole column is then decoded at once."""
    ENTITY = auto()
    """As the JSON text of its number, id, type set, properties, ends and history."""


def encoding_of(term: Stored) -> Encoding:
    if isinstance(term, Bound):
        return Encoding.ENTITY
    return Encoding.JSON if outline(term).form in (Form.NUMBER, Form.JSON) else Encoding.NATIVE


def in_order(operand: Operand) -> Fragment:
    """In UTF-8, the order of bytes is the order of code points."""
    return (
        sql('{} COLLATE "C"', operand.fragment) if operand.form is Form.TEXT else operand.fragment
    )


def version_of(entity: Bound) -> Fragment:
    return alias("version_", entity.number)


class Expressions:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self.named: dict[Flag | Output, Fragment] = {}
        self.sources: dict[Bound, Source] = {}
        """The entities whose versions lie inside a subquery by now."""

    def version_column(self, entity: Bound, name: Column) -> Fragment:
        source = self.sources.get(entity)
        return source.column(name) if source else sql("{}." + name, version_of(entity))

    def of_version(self, entity: Term, expression: Fragment) -> Fragment:
        """An expression over the stored columns of one entity, as it is written here."""
        while isinstance(entity, Property):
            entity = entity.subject
        assert isinstance(entity, Bound)
        source = self.sources.get(entity)
        return source.value(expression) if source else expression

    def operand(self, term: Term) -> Operand:
        match term:
            case Constant():
                return constant(term.value)
            case Bound():
                return Operand(sql("{}.entity", version_of(term)), Form.ENTITY)
            case Identity():
                return self.operand(term.entity)
            case Output():
                return Operand(self.named[term], term.form, term.nullable)
            case Flag():
                return Operand(self.named[term], Form.BOOLEAN)
            case Property():
                return self._property(term)
            case SameId():
                sides = map(self.version_column, term.entities, term.columns)
                return Operand(sql("({} = {})", *sides), Form.BOOLEAN)
            case HasType():
                stored = self.of_version(term.entity, sql("{}.type_set", version_of(term.entity)))
                return Operand(sql("({})", self.has_type(stored, term.types)), Form.BOOLEAN)
            case Apply():
                indexed = self._containment(term)
                assert term.implementation.sql
                return indexed or term.implementation.sql(*map(self.operand, term.arguments))
            case Construct():
                return Operand(self._construct(term), Form.JSON)
            case Choice():
                return self._choice(term)
        assert_never(term)

    def _choice(self, term: Choice) -> Operand:
        test, then, otherwise = map(self.operand, (term.test, term.then, term.otherwise))
        first, second, form = either(then, otherwise)
        choice = sql("CASE WHEN {} THEN {} ELSE {} END", test.boolean(), first, second)
        return Operand(
            choice, form, form is not Form.JSON and (then.nullable or otherwise.nullable)
        )

    def column(self, term: Stored, with_history: bool) -> Fragment:
        """Values that are equal compare equal in it, but for entities, whose text is exact."""
        if isinstance(term, Property) and encoding_of(term) is Encoding.JSON:
            return self._json(term)
        if not isinstance(term, Bound):
            return in_order(self.operand(term))
        version = self.sources[term].as_stored() if term in self.sources else version_of(term)
        name, source, target = (
            sql("(SELECT name FROM hashql.entities WHERE id = {}.{})", version, column)
            for column in (sql("entity"), sql("source"), sql("target"))
        )
        content = sql("{}.type_set, {}.properties", version, version)
        members = [sql("{}.entity", version), name, content, source, target]
        members += [timing.history(version)] if with_history else []
        return sql('jsonb_build_array({})::text COLLATE "C"', joined(", ", members))

    def has_type(self, type_set: Fragment, types: frozenset[str]) -> Fragment:
        numbers = self._catalog.type_sets_with(types)
        if len(numbers) == 1:
            return sql("{} = {}", type_set, parameter(str(numbers[0]), "integer"))
        return sql("{} = ANY({})", type_set, array_parameter(numbers, "integer"))

    def _keys(self, term: Property) -> list[str]:
        if not isinstance(term.subject, Bound):
            return list(term.urls)
        # A property that no entity has ever had has no number, and its URL matches no key.
        return [self._catalog.property_keys.get(url, url) for url in term.urls]

    def _stored(self, term: Property, arrow: LiteralString = "->") -> Fragment:
        if isinstance(term.subject, Property):
            holder = self._stored(term.subject)
        else:
            holder = sql("{}.properties", version_of(term.subject))
        template = "({} " + arrow + " {})"
        reads = [sql(template, holder, parameter(key, "text")) for key in self._keys(term)]
        return reads[0] if len(reads) == 1 else sql("coalesce({})", joined(", ", reads))

    def _json(self, term: Property) -> Fragment:
        """With SQL's NULL for null."""
        stored = self._stored(term)
        return self.of_version(term, sql("nullif({}, 'null')", stored) if term.nullable else stored)

    def _property(self, term: Property) -> Operand:
        form, nullable = term.form, term.nullable
        if form is Form.TEXT:
            return Operand(self.of_version(term, self._stored(term, "->>")), form, nullable)
        value = self._json(term)
        if form is Form.BOOLEAN:
            return Operand(sql("({} = 'true')", value), form, nullable)
        if form is Form.JSON:
            return Operand(sql("coalesce({}, 'null')", value), form)
        if isinstance(term.subject, Bound) and self._catalog.numeric.issuperset(term.urls):
            return Operand(sql("{}::numeric", value), form, nullable)
        # PostgreSQL may try this on a row of another type before it filters that row out.
        guarded = sql("CASE jsonb_typeof({}) WHEN 'number' THEN {}::numeric END", value, value)
        return Operand(guarded, form, nullable)

    def _containment(self, term: Apply) -> Operand | None:
        """`entity.property == literal` in the form that the index on `properties` serves."""
        if term.implementation is not EQUAL.implementation:
            return None
        match term.arguments:
            case (Property(Bound() as entity, [_]) as read, Constant(value)) | (
                Constant(value),
                Property(Bound() as entity, [_]) as read,
            ) if value is not None:
                wanted = parameter(dump_json({self._keys(read)[0]: value}), "jsonb")
                test = sql("({}.properties @> {})", version_of(entity), wanted)
                return Operand(self.of_version(entity, test), Form.BOOLEAN)
        return None

    def _construct(self, term: Construct) -> Fragment:
        """Tagged so that `=` tells the kinds apart. The VM builds the values that users see."""
        members = [self.operand(member).json() for member in term.members]
        if term.kind == "list":
            return json_array(members)
        if term.kind == "tuple":
            return sql("jsonb_build_object('#tuple', {})", json_array(members))
        fields = sorted(zip(term.names, members, strict=True), key=lambda field: field[0])
        flat = (part for name, member in fields for part in (constant(name).json(), member))
        return sql("jsonb_build_object('#struct', {})", json_array(flat))
