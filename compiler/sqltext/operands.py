"""A HashQL value in SQL: in a native type where one fits, and otherwise as `jsonb`."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Final

from compiler.sqltext.fragments import Fragment, joined, parameter, sql
from compiler.values.kinds import Scalar


class Form(Enum):
    TEXT = auto()
    NUMBER = auto()
    BOOLEAN = auto()
    ENTITY = auto()
    """The entity's number in the store."""
    JSON = auto()
    """Never SQL's NULL: HashQL's `null` is JSON's."""


@dataclass(frozen=True, slots=True)
class Operand:
    fragment: Fragment
    form: Form
    nullable: bool = False
    """Whether the fragment may be SQL's NULL."""

    def json(self) -> Fragment:
        match self.form:
            case Form.JSON:
                return self.fragment
            case Form.ENTITY:
                return sql("jsonb_build_object('#entity', {})", self.fragment)
        converted = sql("to_jsonb({})", self.fragment)
        return sql("coalesce({}, 'null')", converted) if self.nullable else converted

    # A test before it may be all that keeps a value of another type away, and PostgreSQL is free
    # to evaluate that test later. So none of these may fail.

    def text(self) -> Fragment:
        return self._native(Form.TEXT, sql("(({}) #>> ARRAY[]::text[])", self.json()))

    def number(self) -> Fragment:
        numeric: Final = (
            "jsonb_path_query_first({}, 'strict $ ? (@.type() == \"number\")')::numeric"
        )
        return self._native(Form.NUMBER, sql(numeric, self.json()))

    def boolean(self) -> Fragment:
        return self._native(Form.BOOLEAN, sql("({} = 'true')", self.json()))

    def as_form(self, form: Form) -> Fragment:
        readers = {Form.TEXT: self.text, Form.NUMBER: self.number, Form.BOOLEAN: self.boolean}
        return readers.get(form, self.json)()

    def _native(self, form: Form, from_json: Fragment) -> Fragment:
        return self.fragment if self.form is form else from_json


def constant(value: Scalar) -> Operand:
    match value:
        case None:
            return Operand(parameter("null", "jsonb"), Form.JSON)
        case bool():
            return Operand(parameter(str(value), "boolean"), Form.BOOLEAN)
        case str():
            return Operand(parameter(value, "text"), Form.TEXT)
    return Operand(parameter(str(value), "numeric"), Form.NUMBER)


def either(first: Operand, second: Operand) -> tuple[Fragment, Fragment, Form]:
    """Two operands in one form, so that SQL can choose between them."""
    if first.form is second.form:
        return first.fragment, second.fragment, first.form
    return first.json(), second.json(), Form.JSON


def json_array(elements: Iterable[Fragment]) -> Fragment:
    # `jsonb_build_array` would stop at a hundred arguments.
    return sql("to_jsonb(ARRAY[{}]::jsonb[])", joined(", ", elements))
