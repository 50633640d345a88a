"""JSON that can be stored, and the lines on which its parts stand."""

import json
import re
from collections.abc import Iterator

from compiler.values.json import load_json
from compiler.values.kinds import Json
from studio.errors import Place, Problem
from studio.store.record_checks import MOST_DEPTH, unstorable

_ESCAPED_NUL = re.compile(r"(?<!\\)(?:\\\\)*\\u0000")
_MAY_BE_TOO_LONG = re.compile(r"[0-9]{500}|[0-9][eE][+-]?[0-9]{3}")
_NOT_FINITE = re.compile(r'("(?:[^"\\]|\\.)*")|-?Infinity|NaN')
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[\[\]{}\n]')


def parse_storable_json(text: str) -> Json:
    """Raises `ValueError` for bad JSON, and for JSON that could not be stored or checked.

    `NaN` and `Infinity`, which Python and R write for a missing number, are null.
    """
    try:
        content = load_json(text)
    except ValueError:
        content = load_json(_NOT_FINITE.sub(lambda found: found[1] or "null", text))
    is_deep = text.count("[") + text.count("{") > MOST_DEPTH and _depth(content) > MOST_DEPTH
    if (is_deep or "\\u0000" in text or _MAY_BE_TOO_LONG.search(text)) and (
        cause := unstorable(content)
    ):
        raise ValueError(cause)
    return content


def _depth(content: Json) -> int:
    level, depth = [content], 0
    while level and depth <= MOST_DEPTH + 1:
        inner = (
            e.values() if isinstance(e, dict) else e for e in level if isinstance(e, dict | list)
        )
        level, depth = [member for members in inner for member in members], depth + 1
    return depth


def syntax_problem(start: Place, text: str, error: ValueError) -> Problem:
    """`start` has a line if the text is only a part of its file."""

    def at(line: int) -> Place:
        return Place(start.file, line + (start.line or 1) - 1)

    try:
        json.loads(text)  # slower, but it tells the line
    except json.JSONDecodeError as located:
        cause = f"this is not JSON: {located.msg.lower().removesuffix(' at')}"
        return Problem(at(located.lineno), f"{cause} (column {located.colno})")
    except (ValueError, RecursionError):
        pass
    if "NUL" in str(error) and (found := _ESCAPED_NUL.search(text)):
        return Problem(at(text.count("\n", 0, found.start()) + 1), str(error))
    return Problem(start, f"this JSON cannot be read: {error}")


def lines_of_objects(text: str) -> Iterator[tuple[tuple[str, ...], int]]:
    """For each object directly in an array that no array holds: the keys above, and its line."""
    line, last, opened = 1, '""', list[tuple[str, str]]()
    for token in _TOKEN.findall(text):
        if token == "\n":
            line += 1
        elif token in "]}":
            opened.pop()
        elif token in "[{":
            if token == "{" and [mark for mark, _ in opened if mark == "["] == ["["] == [
                opened[-1][0]
            ]:
                yield tuple(json.loads(key) for _, key in opened[1:]), line
            opened.append((token, last))
        else:
            last = token
