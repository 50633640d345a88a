"""The spellings that let a cell hold any value exactly."""

import json
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from unicodedata import is_normalized

from compiler.temporal.instants import format_instant
from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Json
from studio.formats.json_text import parse_storable_json
from studio.formats.tables import dates, numerals

NULL = "#NULL!"
"""For a column in which `null` would be text."""
TRUTHS = dict.fromkeys(("true", "wahr", "vrai", "verdadero"), True) | dict.fromkeys(
    ("false", "falsch", "faux", "falso"), False
)
"""As spreadsheets spell them."""
MISSING = re.compile(
    r"(?i)n/?a|nan|nat|null|none|\\N|-|\u2013|\u2014|[+-]?inf(inity)?|#[a-z/0]+[!?]?"
)
"""What stands for no value among numbers, truths or dates."""
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def spreadsheet_text(text: str) -> str:
    """Text that starts with an apostrophe gets one too, so that dropping one always undoes this."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def exact_cell(text: str) -> str:
    """A cell that a spreadsheet takes for text, and that `cell_text` reads back unchanged."""
    if (
        text != text.strip()
        or not text
        or "\r" in text
        or '\\"' in text
        or not is_normalized("NFC", text)
    ):
        return quoted(text)
    return spreadsheet_text(text)


def quoted(text: str) -> str:
    return f"'{json.dumps(text, ensure_ascii=not is_normalized('NFC', text))}"


def cell_for(value: Json, kinds: Collection[str]) -> str:
    """What is read back as this value, for a property that takes these kinds."""
    if not isinstance(value, str):
        return NULL if value is None and "string" in kinds else dump_json(to_json(value))
    is_other = len(kinds) > 1 and (
        value.lower() in TRUTHS
        or value == NULL
        or value[:1] in "[{"
        or numerals.PLAIN.fullmatch(value)
    )
    return quoted(value) if is_other or is_respelt(value) else exact_cell(value)


def is_respelt(text: str) -> bool:
    """Whether it is a date, but not as we spell one."""
    return any(format_instant(each) != text for each in dates.readings(text, False).values())


def cell_text(cell: str) -> str:
    """An apostrophe is dropped only where it guards something, so `'t Hooft` keeps its own."""
    if cell.startswith("'\""):
        with suppress(ValueError):
            return str(parse_storable_json(cell[1:]))
    return cell[1:] if cell.startswith("'") and cell.startswith(_FORMULA_STARTS, 1) else cell


def cell_texts(column: Sequence[str]) -> Sequence[str]:
    return list(map(cell_text, column)) if "'" in "".join(column) else column
