"""Tags, and tests of a value against a type, at run time and in SQL."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import Any, LiteralString

from compiler.sqltext.fragments import Fragment, joined, sql
from compiler.sqltext.operands import Form, Operand, constant
from compiler.stdlib.core.comparison import EQUAL
from compiler.stdlib.fields import named_fields
from compiler.stdlib.function import Implementation, quick
from compiler.stdlib.run import Run
from compiler.types import kinds
from compiler.types.cases import admits, cases
from compiler.types.graph import PropertiesOf
from compiler.types.kinds import EntityType, Exactly, ListType, Opaque, StructType, TupleType, Type
from compiler.values.equality import equal
from compiler.values.kinds import Entity, Properties, StructValue, Tag, Value, Wrapped

ATOMS: dict[Type, tuple[type, ...]] = {
    kinds.BOOLEAN: (bool,),
    kinds.INTEGER: (int,),
    kinds.NUMBER: (int, Decimal),
    kinds.STRING: (str,),
    kinds.NULL: (type(None),),
}
_JSON_TESTS: dict[Type, LiteralString] = {
    kinds.BOOLEAN: "jsonb_typeof({}) = 'boolean'",
    kinds.NUMBER: "jsonb_typeof({}) = 'number'",
    kinds.STRING: "jsonb_typeof({}) = 'string'",
    kinds.NULL: "jsonb_typeof({}) = 'null'",
}

PAYLOAD = Implementation(quick(lambda tagged: tagged.value))


@dataclass(frozen=True, slots=True, eq=False)
class Tagging(Implementation):
    tag: Tag = field(kw_only=True)

    @classmethod
    def of(cls, tag: Tag) -> "Tagging":
        return cls(quick(tag), tag=tag)

    def __str__(self) -> str:
        return f"#{self.tag.name}"


@dataclass(frozen=True, slots=True, eq=False)
class TypeTest(Implementation):
    test: Type = field(kw_only=True)

    @classmethod
    def of(cls, test: Type) -> "TypeTest":
        has_sql = all(isinstance(each, Exactly) or each in _JSON_TESTS for each in cases(test))
        to_sql = partial(_test_sql, test) if has_sql and cases(test) else None
        return cls(partial(_evaluate, test), to_sql, test=test)

    def __str__(self) -> str:
        return f"is {self.test}"


def _test_sql(test: Type, value: Operand) -> Operand:
    def one(case: Type) -> Fragment:
        if not isinstance(case, Exactly):
            return sql(_JSON_TESTS[case], value.json())
        assert EQUAL.implementation.sql
        return EQUAL.implementation.sql(value, constant(case.value)).fragment

    return Operand(sql("({})", joined(" OR ", map(one, cases(test)))), Form.BOOLEAN)


def _evaluate(test: Type, run: Run, value: Value) -> bool:
    if any(isinstance(each, kinds.Alias) for each in (test, *test.parts)):
        run.measure(value)  # a recursive type is followed as deep as the value goes
    return _passes(run, value, test)


def _passes(run: Run, value: Value, test: Type) -> bool:
    run.spend(1)
    return any(_passes_case(run, value, case) for case in cases(test))


def _passes_case(run: Run, value: Any, test: Type) -> bool:
    match test:
        case Exactly():
            return type(value) in ATOMS[test.base] and equal(value, test.value)
        case Opaque() if isinstance(value, Wrapped) and admits(test.tag, value.tag):
            is_told_by_tag = not test.tag.is_generic and untestable_part(test.inner, set())
            return bool(is_told_by_tag) or _passes(run, value.value, test.inner)
        case TupleType() if isinstance(value, tuple) and len(value) == len(test.parts):
            return all(map(partial(_passes, run), value, test.parts))
        case ListType() if isinstance(value, list):
            return all(_passes(run, each, test.element) for each in value)
        case StructType():
            return _has_fields(run, value, test)
        case EntityType(element=PropertiesOf(urls=urls)):
            return isinstance(value, Entity) and not urls.isdisjoint(value.type_urls)
        case EntityType():
            return isinstance(value, Entity)
    return test is kinds.UNKNOWN or type(value) in ATOMS.get(test, ())


def _has_fields(run: Run, value: Value, test: StructType) -> bool:
    if isinstance(value, StructValue):
        fields = value.fields
    elif test.open and isinstance(value, Entity):
        fields = named_fields(run, value)
    elif test.open and isinstance(value, Properties):
        fields = dict.fromkeys(filter(test.has, test.fields)) | named_fields(run, value)
    else:
        return False
    return (test.open or fields.keys() <= test.fields.keys()) and all(
        _passes(run, fields[name], each) if name in fields else name in test.optional
        for name, each in test.fields.items()
    )


def untestable_part(test: Type, seen: set[Type]) -> Type | None:
    """One that a value does not tell about itself."""
    for case in [each for each in cases(test) if each not in seen]:
        seen.add(case)
        if isinstance(case, EntityType):
            if case.element is not kinds.UNKNOWN and not isinstance(case.element, PropertiesOf):
                return case
        elif not isinstance(
            case, kinds.Atom | Exactly | Opaque | TupleType | ListType | StructType
        ):
            return case
        elif not isinstance(case, Opaque) or case.tag.is_generic:
            for part in case.parts:
                if found := untestable_part(part, seen):
                    return found
    return None
