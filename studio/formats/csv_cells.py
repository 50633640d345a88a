"""What a cell's text means."""

import re
from collections.abc import Collection
from contextlib import suppress

from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Json
from compiler.values.numbers import MAX_STORED_DIGITS, parse_number
from studio.formats.ontology_json import parse_storable_json

_ANY_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
# `01067`, `+4930` and `1e5` are more often codes than amounts.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+([eE][+-]?[0-9]{1,3})?|[eE][+-][0-9]{1,3})?")
_BOOLEANS = {"true": True, "false": False}
_NULL = "#NULL!"
"""For a column in which `null` would be text."""
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def spreadsheet_text(text: str) -> str:
    """Text that starts with an apostrophe gets one too, so that dropping one always undoes this."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def exact_cell(text: str) -> str:
    """A cell that a spreadsheet takes for text, and that `cell_text` reads back unchanged."""
    if text != text.strip() or not text or "\r" in text:
        return f"'{dump_json(text)}"
    return spreadsheet_text(text)


def cell_for(value: Json, kinds: Collection[str]) -> str:
    """The inverse of `cell_value`."""
    if not isinstance(value, str):
        return _NULL if value is None and "string" in kinds else dump_json(to_json(value))
    cell = exact_cell(value)
    return cell if cell_value(cell, kinds) == value else f"'{dump_json(value)}"


def cell_text(cell: str) -> str:
    """An apostrophe is dropped only where it guards something, so `'t Hooft` keeps its own."""
    text = cell.strip()
    if text.startswith("'\""):
        with suppress(ValueError):
            return str(parse_storable_json(text[1:]))
    return text[1:] if text.startswith("'") and text.startswith(_FORMULA_STARTS, 1) else text


def evident_kind(cell: str) -> str:
    """The kind of JSON value that a cell is, going by its text alone."""
    text = cell.strip()
    if _PLAIN_NUMBER.fullmatch(text) and parse_number(text, MAX_STORED_DIGITS) is not None:
        return "number"
    return "boolean" if text.lower() in _BOOLEANS else "string"


def cell_value(cell: str, kinds: Collection[str]) -> Json:
    """The cell as one of `kinds`. If it is none it stays text, for validation to report."""
    text, may_be_text = cell.strip(), "string" in kinds
    if text.startswith("'") or (may_be_text and len(kinds) == 1):
        return cell_text(text)
    if "number" in kinds and (_PLAIN_NUMBER if may_be_text else _ANY_NUMBER).fullmatch(text):
        number = parse_number(text, MAX_STORED_DIGITS)
        return text if number is None else number
    if "boolean" in kinds and text.lower() in _BOOLEANS:
        return _BOOLEANS[text.lower()]
    if "null" in kinds and text == (_NULL if may_be_text else "null"):
        return None
    if {"[": "array", "{": "object"}.get(text[:1]) in kinds:
        try:
            return parse_storable_json(text)
        except ValueError:
            return text
    return text
