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
    Identity,
    Output,
    Property,
    Stored,
    Term,
    outline,
)
from compiler.sql import timing
from compiler.sql.catalog import Catalog
from compiler.sqltext.fragments import Fragment, alias, array_parameter, joined, parameter, sql
from compiler.sqltext.operands import Form, Operand, constant, either, json_array
from compiler.stdlib.core.comparison import EQUAL
from compiler.types.kinds import BOOLEAN, NUMBER, STRING
from compiler.types.lattice import may_be_null, without_null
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
            stored = self._stored(term)
            return sql("nullif({}, 'null')", stored) if may_be_null(term.type) else stored
        if not isinstance(term, Bound):
            return in_order(self.operand(term))
        version = version_of(term)
        name, source, target = (
            sql("(SELECT name FROM hashql.entities WHERE id = {}.{})", version, column)
            for column in (sql("entity"), sql("source"), sql("target"))
        )
        content = sql("{}.type_set, {}.properties", version, version)
        members = [sql("{}.entity", version), name, content, source, target]
        members += [timing.history(version)] if with_history else []
        return sql('jsonb_build_array({})::text COLLATE "C"', joined(", ", members))

    def has_type(self, version: Fragment, types: frozenset[str]) -> Fragment:
        wanted = array_parameter(self._catalog.type_sets_with(types), "integer")
        return sql("{}.type_set = ANY({})", version, wanted)

    def _keys(self, term: Property) -> list[str]:
        if not isinstance(term.subject, Bound):
            return list(term.urls)
        # A property that no entity has ever had has no number, and its URL matches no key.
        return [self._catalog.property_keys.get(url, url) for url in term.urls]

    def _stored(self, term: Property, arrow: LiteralString = "->") -> Fragment:
        if isinstance(term.subject, Bound):
            holder = sql("{}.properties", version_of(term.subject))
        else:
            holder = self.operand(term.subject).json()
        template = "({} " + arrow + " {})"
        reads = [sql(template, holder, parameter(key, "text")) for key in self._keys(term)]
        return reads[0] if len(reads) == 1 else sql("coalesce({})", joined(", ", reads))

    def _property(self, term: Property) -> Operand:
        present, nullable = without_null(term.type), may_be_null(term.type)
        if present is STRING:
            return Operand(self._stored(term, "->>"), Form.TEXT, nullable)
        value = self._stored(term)
        if present is NUMBER:
            # PostgreSQL may try this on a row of another type before it filters that row out.
            guarded = sql("CASE jsonb_typeof({}) WHEN 'number' THEN {}::numeric END", value, value)
            return Operand(guarded, Form.NUMBER, nullable)
        if present is BOOLEAN:
            return Operand(sql("(nullif({}, 'null') = 'true')", value), Form.BOOLEAN, nullable)
        return Operand(sql("coalesce({}, 'null')", value), Form.JSON)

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
                return Operand(test, Form.BOOLEAN)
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
