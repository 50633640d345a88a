"""The flags that say how files are to be read. Each may start with `FILE:`, for that file alone."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from functools import partial
from typing import Any, NamedTuple

import click

from compiler.diagnostics.wording import listing
from studio.formats.import_options import (
    ColumnType,
    DateOrder,
    DecimalMark,
    Escape,
    FileOptions,
    TimeUnit,
)
from studio.store.notes import storable

_SCOPE = re.compile(r"((?:[A-Za-z]:)?[^=:]*\.[A-Za-z]{3,7}(?:\[[^\]]*\])?):(.+)", re.DOTALL)
_SEPARATORS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " ", "pipe": "|"}


def _member(choices: type[StrEnum], text: str) -> StrEnum:
    if text.lower() not in list(choices):
        raise ValueError(f"`{text}` is not {listing(choices, 'or')}")
    return choices(text.lower())


def _separator(text: str) -> str:
    if len(separator := _SEPARATORS.get(text.lower(), text)) != 1 or separator in '"\r\n':
        raise ValueError("it must be one character, or `tab`")
    return separator


def _count(least: int, text: str) -> int:
    if not re.fullmatch("[0-9]{1,3}", text) or int(text) < least:
        raise ValueError(f"it must be a number from {least} to 999")
    return int(text)


def _of_column(read: Callable[[str], object], text: str) -> dict[str, object]:
    column, _, said = text.rpartition("=")
    if not (column and said):
        raise ValueError(f"`{text}` needs a column, `=`, and what to say of it")
    return {column.strip(): read(said.strip())}


class _Flag(NamedTuple):
    name: str
    metavar: str
    read: Callable[[str], Any]
    help: str


def _choice(name: str, choices: type[StrEnum], about: str) -> _Flag:
    return _Flag(name, "|".join(choices), partial(_member, choices), about)


_FLAGS = {
    "entity_type": _Flag("--type", "TITLE", str.strip, "The type of rows that name none."),
    "columns": _Flag(
        "--column",
        "COLUMN=ROLE",
        partial(_of_column, str),
        "id, type, source, target, decision_from and so on, ignore, or a property's name.",
    ),
    "column_types": _Flag(
        "--column-type",
        "COLUMN=TYPE",
        partial(_of_column, partial(_member, ColumnType)),
        f"One of {', '.join(ColumnType)}.",
    ),
    "encoding": _Flag("--encoding", "NAME", str, "Such as cp1252 or shift_jis."),
    "separator": _Flag("--separator", "CHARACTER", _separator, "Between cells; `tab` is a tab."),
    "escape": _choice("--escape", Escape, "How a quote is written inside quotes."),
    "header_row": _Flag("--header-row", "N", partial(_count, 1), "The line of the header."),
    "footer_rows": _Flag("--footer-rows", "N", partial(_count, 0), "Last rows that are no data."),
    "decimal": _choice("--decimal", DecimalMark, "The mark before a fraction."),
    "date_order": _choice("--date-order", DateOrder, "Of day, month and year."),
    "time_unit": _choice("--time-unit", TimeUnit, "What a time that is a number counts."),
}


def file_flags(command: Callable[..., int]) -> Callable[..., int]:
    """Gives the arguments of `scopes_of`."""
    skip = click.option(
        "--skip", metavar="FILE", multiple=True, help="Or FILE[SHEET]: leave it out."
    )
    command = skip(command)
    for field, (name, metavar, _, about) in reversed(_FLAGS.items()):
        command = click.option(name, field, metavar=metavar, multiple=True, help=about)(command)
    return command


def scopes_of(skip: Sequence[str], **given: Sequence[str]) -> Mapping[str, FileOptions]:
    said = defaultdict[str, dict[str, Any]](dict, {name: {"is_skipped": True} for name in skip})
    for field, texts in given.items():
        for text in texts:
            scope, text = scoped.groups() if (scoped := _SCOPE.fullmatch(text)) else ("", text)
            try:
                value = _FLAGS[field].read(storable(text))
            except ValueError as error:
                raise click.BadParameter(str(error), param_hint=_FLAGS[field].name) from None
            own = said[scope]
            own[field] = own.get(field, {}) | value if isinstance(value, dict) else value
    return {scope: FileOptions(**fields) for scope, fields in said.items()}
