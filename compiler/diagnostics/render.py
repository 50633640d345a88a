"""Diagnostics for a terminal, a web page or a program."""

from collections.abc import Iterator, Sequence
from html import escape
from unicodedata import combining, east_asian_width

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Source, Span
from compiler.diagnostics.wording import printable

_CONTEXT = 80
"""Characters kept on either side of a mark in a very long line."""


def render_text(source: Source, diagnostics: Sequence[Diagnostic]) -> str:
    return "\n".join(_paragraph(source, diagnostic) for diagnostic in diagnostics)


def render_html(source: Source, diagnostics: Sequence[Diagnostic]) -> str:
    return "".join(
        f'<pre class="diagnostic {diagnostic.severity}">'
        f"{escape(_paragraph(source, diagnostic))}</pre>\n"
        for diagnostic in diagnostics
    )


def render_json(source: Source, diagnostics: Sequence[Diagnostic]) -> list[dict[str, object]]:
    return [_record(source, diagnostic) for diagnostic in diagnostics]


def _record(source: Source, diagnostic: Diagnostic) -> dict[str, object]:
    fix = diagnostic.fix
    optional = {
        "help": diagnostic.help,
        "note": diagnostic.note,
        "labels": [
            {"message": label.text, **_place(source, label.span)} for label in diagnostic.labels
        ],
        "fix": fix and {"replacement": fix.replacement, **_place(source, fix.span)},
    }
    return {
        "code": diagnostic.code,
        "severity": str(diagnostic.severity),
        "message": diagnostic.message,
        **_place(source, diagnostic.span),
        **{key: value for key, value in optional.items() if value},
    }


def _place(source: Source, span: Span) -> dict[str, int]:
    line, column = source.position(span.start)
    end_line, end_column = source.position(span.end)
    return {"line": line, "column": column, "end_line": end_line, "end_column": end_column}


def _paragraph(source: Source, diagnostic: Diagnostic) -> str:
    marks = [(diagnostic.span, "^", "")]
    marks += [(label.span, "-", label.text) for label in diagnostic.labels]
    line, column = source.position(diagnostic.span.start)
    margin = " " * max(len(str(source.position(span.start)[0])) for span, _, _ in marks)
    lines = [
        f"{diagnostic.severity}[{diagnostic.code}]: {diagnostic.message}",
        f"{margin}--> {source.name}:{line}:{column}",
        f"{margin} |",
        *_excerpts(source, sorted(marks), margin),
    ]
    if diagnostic.note:
        lines.append(f"{margin} = note: {diagnostic.note}")
    if diagnostic.help:
        lines.append(f"{margin} = help: {diagnostic.help}")
    return "".join(printable(line).rstrip() + "\n" for line in lines)


def _excerpts(source: Source, marks: list[tuple[Span, str, str]], margin: str) -> Iterator[str]:
    previous = None
    for span, character, caption in marks:
        line, column = source.position(span.start)
        text = source.lines[line - 1].replace("\t", " ").rstrip("\r")
        start = column - 1
        end = min(start + span.end - span.start, start + 2 * _CONTEXT, len(text))
        first, last = 0, len(text)
        if len(text) > 2 * _CONTEXT:
            first, last = max(0, start - _CONTEXT), end + _CONTEXT
        excerpt = f"{line:>{len(margin)}} | {text[first:last]}"
        if excerpt != previous:
            yield excerpt
        previous = excerpt
        underline = character * max(1, _width(text[start:end]))
        yield f"{margin} | {' ' * _width(text[first:start])}{underline} {caption}"


def _width(text: str) -> int:
    """Terminal cells taken by `text`."""
    return sum(
        2 if east_asian_width(character) in "WF" else 1
        for character in text
        if not combining(character)
    )
