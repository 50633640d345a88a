"""Diagnostics for a terminal, a web page or a program."""

from collections.abc import Callable, Iterator, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple, TypeAlias
from unicodedata import combining, east_asian_width

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import printable

_CONTEXT = 80
"""Characters kept on either side of a mark in a very long line."""
_TERMINAL_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "message": "1",
    "margin": "34",
    "label": "34",
}

_Line: TypeAlias = list[tuple[str, str]]
"""Runs of text, each after the name of its role."""


class _Mark(NamedTuple):
    span: Span
    role: str
    caption: str


def render_text(diagnostics: Sequence[Diagnostic], *, colour: bool = False) -> str:
    def paint(role: str, text: str) -> str:
        return f"\x1b[{_TERMINAL_STYLES[role]}m{text}\x1b[0m" if colour and role else text

    return "\n".join(_painted(diagnostic, paint) for diagnostic in diagnostics)


def render_html(diagnostics: Sequence[Diagnostic]) -> str:
    def paint(role: str, text: str) -> str:
        return f'<span class="{role}">{escape(text)}</span>' if role else escape(text)

    return "".join(
        f'<pre class="diagnostic {diagnostic.severity}">{_painted(diagnostic, paint)}</pre>\n'
        for diagnostic in diagnostics
    )


def render_json(diagnostics: Sequence[Diagnostic]) -> list[dict[str, object]]:
    return [_record(diagnostic) for diagnostic in diagnostics]


def _record(diagnostic: Diagnostic) -> dict[str, object]:
    fix = diagnostic.fix
    optional = {
        "pointer": diagnostic.pointer,
        "caption": diagnostic.caption or None,
        "help": diagnostic.help,
        "note": diagnostic.note,
        "labels": [{"message": label.text, **_place(label.span)} for label in diagnostic.labels]
        or None,
        "fix": fix and {"replacement": fix.replacement, **_place(fix.span)},
    }
    return {
        "code": diagnostic.code,
        "severity": str(diagnostic.severity),
        "message": _encodable(diagnostic.message),
        **_place(diagnostic.span),
        **{key: value for key, value in optional.items() if value is not None},
    }


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _place(span: Span) -> dict[str, object]:
    line, column = span.position
    end_line, end_column = span.source.position(span.end)
    return {
        "file": _encodable(span.source.name),
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
    }


def _painted(diagnostic: Diagnostic, paint: Callable[[str, str], str]) -> str:
    return "".join(
        "".join(paint(role, printable(text)) for role, text in line if text).rstrip() + "\n"
        for line in _lines(diagnostic)
    )


def _lines(diagnostic: Diagnostic) -> Iterator[_Line]:
    severity, home = str(diagnostic.severity), diagnostic.span.source
    marks = [_Mark(diagnostic.span, severity, diagnostic.caption)]
    marks += [_Mark(label.span, "label", label.text) for label in diagnostic.labels]
    marks.sort(
        key=lambda mark: (mark.span.source is not home, mark.span.source.name, mark.span.start)
    )
    margin = " " * max(len(str(mark.span.position[0])) for mark in marks)
    yield [(severity, f"{severity}[{diagnostic.code}]"), ("message", f": {diagnostic.message}")]
    for source, group in groupby(marks, lambda mark: mark.span.source):
        in_file = list(group)
        line, column = (diagnostic.span if source is home else in_file[0].span).position
        pointer = f" ({diagnostic.pointer})" if diagnostic.pointer and source is home else ""
        yield [("margin", f"{margin}-->"), ("", f" {source.name}:{line}:{column}{pointer}")]
        yield [("margin", f"{margin} |")]
        yield from _excerpts(in_file, margin)
    for kind, text in (("note", diagnostic.note), ("help", diagnostic.help)):
        if text:
            yield [("margin", f"{margin} ="), ("message", f" {kind}"), ("", f": {text}")]


def _excerpts(marks: list[_Mark], margin: str) -> Iterator[_Line]:
    previous = None
    for span, role, caption in marks:
        line, column = span.position
        text = span.source.lines[line - 1].replace("\t", " ").rstrip("\r")
        start = column - 1
        end = min(start + span.end - span.start, start + 2 * _CONTEXT, len(text))
        first, last = 0, len(text)
        if len(text) > 2 * _CONTEXT:
            first, last = max(0, start - _CONTEXT), end + _CONTEXT
        excerpt = [("margin", f"{line:>{len(margin)}} |"), ("", f" {text[first:last]}")]
        if excerpt != previous:
            yield excerpt
        previous = excerpt
        underline = ("-" if role == "label" else "^") * max(1, _width(text[start:end]))
        indent = " " * (1 + _width(text[first:start]))
        yield [("margin", f"{margin} |"), ("", indent), (role, f"{underline} {caption}".rstrip())]


def _width(text: str) -> int:
    """Terminal cells taken by `text`."""
    return sum(
        2 if east_asian_width(character) in "WF" else 1
        for character in text
        if not combining(character)
    )
