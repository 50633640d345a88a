"""What a cell's text means."""

import re
from collections.abc import Collection

from compiler.values.kinds import Json
from compiler.values.numbers import MAX_STORED_DIGITS, parse_number
from studio.formats.ontology_json import parse_storable_json

_ANY_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
# `01067`, `+4930` and `1e5` are more often codes than amounts.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+([eE][+-]?[0-9]{1,3})?|[eE][+-][0-9]{1,3})?")
_BOOLEANS = {"true": True, "false": False}


def evident_kind(cell: str) -> str:
    """The kind of JSON value that a cell is, going by its text alone."""
    text = cell.strip()
    if _PLAIN_NUMBER.fullmatch(text) and parse_number(text, MAX_STORED_DIGITS) is not None:
        return "number"
    return "boolean" if text.lower() in _BOOLEANS else "string"


def cell_value(cell: str, kinds: Collection[str]) -> Json:
    """The cell as one of `kinds`. If it is none it stays text, for validation to report."""
    text, may_be_text = cell.strip(), "string" in kinds
    if may_be_text and len(kinds) == 1:
        return text
    if "number" in kinds and (_PLAIN_NUMBER if may_be_text else _ANY_NUMBER).fullmatch(text):
        number = parse_number(text, MAX_STORED_DIGITS)
        return text if number is None else number
    if "boolean" in kinds and text.lower() in _BOOLEANS:
        return _BOOLEANS[text.lower()]
    if "null" in kinds and text == "null" and not may_be_text:
        return None
    if {"[": "array", "{": "object"}.get(text[:1]) in kinds:
        try:
            return parse_storable_json(text)
        except ValueError:
            return text
    return text
