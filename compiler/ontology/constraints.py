"""A data type's constraints as a check of one value.

jsonschema does the work. This module mends where it differs from the Block Protocol, or knows no
exact numbers.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import Any, TypeGuard

from compiler.ontology.schemas import DataType, OntologyError
from compiler.values.json import dump_json
from compiler.values.kinds import Json, Number
from compiler.values.numbers import MAX_STORED_DIGITS

Check = Callable[[Json], str | None]

_PATTERN_PARTS = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\$|\(\?<(?![=!])", re.DOTALL)
_IN_PYTHON = {"$": r"\Z", "(?<": "(?P<"}
"""Python's `$` would let a line break follow."""
_LAYOUTS = {
    "email": re.compile(r'("[^"\r\n]*"|[^\s@"]+)@[^\s@]+'),
    "uuid": re.compile(r"[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}"),
}
"""jsonschema takes any text with an `@` for an address, and stray hyphens in a UUID."""


def anything(_: Json) -> None:
    """The check that never fails."""


def compile_constraints(family: Sequence[DataType]) -> Check:
    """For a data type, given with its ancestors after it."""
    url, title = family[0].url, family[0].title
    parts = [modernised(member.constraints) for member in family]
    if all(part.keys() <= {"type"} and part.get("type") != "integer" for part in parts):
        return anything  # the kind of the value says it all
    # Loading jsonschema takes longer than most queries, and few ontologies need it.
    from jsonschema.exceptions import SchemaError, best_match

    schema = {"allOf": parts}
    if any(f'"{key}":' in dump_json(schema) for key in ("$ref", "$dynamicRef")):
        # jsonschema would fetch it from the network.
        raise OntologyError(f"`{title}`: a data type may refer to others only in `allOf`", url)
    validator = _validating()(schema)
    try:
        validator.check_schema(schema, format_checker=validator.format_checker)
    except SchemaError as error:
        raise OntologyError(f"`{title}` has a malformed constraint: {error.message}", url) from None

    # Each keyword by itself tells ten times sooner that a value is valid, as nearly all are.
    keywords = [
        (validator.VALIDATORS[keyword], argument, part)
        for part in parts
        for keyword, argument in part.items()
        if keyword in validator.VALIDATORS
    ]

    def check(value: Json) -> str | None:
        try:
            for keyword, argument, part in keywords:
                if next(iter(keyword(validator, argument, value, part) or ()), None):
                    break
            else:
                return None
            error = best_match(validator.iter_errors(value))
        except ArithmeticError:
            return f"{excerpt(value)} is too large to check against `{title}`"
        if error is None:
            return None
        rule = f"{error.validator} {dump_json(error.validator_value)}"
        return f"{excerpt(value)} is not a valid `{title}` ({rule})"

    return check


def modernised(constraints: Mapping[str, Any]) -> dict[str, Any]:
    """As today's JSON Schema says it."""
    modern = {
        key: _modernised_inside(value) if key in ("items", "prefixItems", "anyOf") else value
        for key, value in constraints.items()
    }
    # Older files write `exclusiveMinimum: true` beside `minimum`.
    for bound, flag in (("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")):
        if isinstance(modern.get(flag), bool) and modern.pop(flag) and bound in modern:
            modern[flag] = modern.pop(bound)
    # A tuple has a fixed length.
    if modern.get("items") is False and isinstance(members := modern.get("prefixItems"), list):
        modern.setdefault("minItems", len(members))
    return modern


def _modernised_inside(value: object) -> object:
    if isinstance(value, list):
        return [*map(_modernised_inside, value)]
    return modernised(value) if isinstance(value, dict) else value


@lru_cache(maxsize=256)
def compile_pattern(pattern: str) -> re.Pattern[str]:
    """Raises `ValueError` with the cause."""
    try:
        return re.compile(
            _PATTERN_PARTS.sub(lambda part: _IN_PYTHON.get(part[0], part[0]), pattern)
        )
    except re.error as error:
        raise ValueError(error.msg) from None
    except (OverflowError, RecursionError):
        raise ValueError("it is too large") from None


def excerpt(value: Json) -> str:
    text = dump_json(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


@cache
def _validating() -> partial[Any]:
    """It makes a validator of a schema."""
    from jsonschema import Draft202012Validator, FormatChecker, ValidationError, validators

    def multiple_of(_: object, step: Number, value: Json, __: object) -> Iterator[ValidationError]:
        if _is_number(value) and _exact(value) % _exact(step):
            yield ValidationError("not a multiple")

    def pattern(_: object, wanted: str, value: Json, __: object) -> Iterator[ValidationError]:
        if isinstance(value, str) and not compile_pattern(wanted).search(value):
            yield ValidationError("no match")

    def has_format(name: str, value: object) -> bool:
        if not isinstance(value, str):
            return True
        if name == "regex":
            return bool(compile_pattern(value))
        if name in _LAYOUTS:
            return bool(_LAYOUTS[name].fullmatch(value))
        # Several of the libraries behind it end their own patterns with `$`.
        return not value.endswith("\n") and standard.conforms(value, name)

    standard, formats = Draft202012Validator.FORMAT_CHECKER, FormatChecker(())
    for name in standard.checkers:
        formats.checks(name, ValueError)(partial(has_format, name))
    kinds = Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, one: _is_whole(one))
    keywords = {"multipleOf": multiple_of, "pattern": pattern}
    extended = validators.extend(Draft202012Validator, keywords, type_checker=kinds)  # type: ignore[no-untyped-call]
    return partial(extended, format_checker=formats)


def _is_number(value: object) -> TypeGuard[Number]:
    return isinstance(value, int | Decimal) and not isinstance(value, bool)


def _is_whole(value: object) -> bool:
    return _is_number(value) and (isinstance(value, int) or value == value.to_integral_value())


def _exact(number: Number) -> Fraction:
    if isinstance(number, Decimal) and abs(number.adjusted()) > 2 * MAX_STORED_DIGITS:
        raise OverflowError
    return Fraction(number)
