"""Help with the shape of a text. It needs only tokens, so an editor may call it on each key."""

from compiler.assist.edits import Edit
from compiler.assist.tokens import CLOSERS, code_tokens, tokenize, unclosed
from compiler.diagnostics.source import Syntax
from compiler.syntax.hql.lexer import Token

INDENT = "  "
_BRACKETS = (*CLOSERS, *CLOSERS.values())
_CONTINUED = ("=", "->", "then", "else")


def matching_brackets(text: str, offset: int, syntax: Syntax) -> tuple[int, int | None] | None:
    """The bracket beside the cursor, and its partner if it has one of the right kind."""
    beside = [place for place in (offset, offset - 1) if text[place : place + 1] in _BRACKETS]
    if not beside:
        return None
    partners: dict[int, int | None] = {}
    opened: list[Token] = []
    for token in tokenize(text, syntax):
        if token.text in _BRACKETS:
            partners[token.span.start] = None
        if token.text in CLOSERS:
            opened.append(token)
        elif opened and token.text == CLOSERS[opened[-1].text]:
            first, last = opened.pop().span.start, token.span.start
            partners[first], partners[last] = last, first
    return next(((place, partners[place]) for place in beside if place in partners), None)


def line_break(text: str, start: int, end: int, syntax: Syntax) -> tuple[Edit, int]:
    """What Return does to the selection, and where the cursor then stands."""
    line = text[text.rfind("\n", 0, start) + 1 : start]
    margin, tokens = _margin(line), code_tokens(line, syntax)
    end += len(_margin(text[end:].partition("\n")[0]))
    last, opened, inner = tokens[-1].text if tokens else "", unclosed(tokens), margin
    if last in CLOSERS or last in _CONTINUED:
        inner += INDENT
    elif opened:
        inner = " " * tokens[opened[-1]].span.end
    elif last == "," and tokens[0].text == "match":
        inner += " " * len("match ")
    elif last == ";":
        inner = _margin(_statement_line(text, start))
    closing = f"\n{margin}" if text[end : end + 1] == CLOSERS.get(last) else ""
    return Edit(start, end, f"\n{inner}{closing}"), start + 1 + len(inner)


def _margin(line: str) -> str:
    return line[: len(line) - len(line.lstrip(" \t"))]


def _statement_line(text: str, offset: int) -> str:
    lines = reversed(text[:offset].split("\n"))
    return next((each for each in lines if each.lstrip().startswith(("let ", "type "))), "")


def _lines(text: str, start: int, end: int) -> list[tuple[int, str]]:
    """Those that the selection touches, each with its place. One that it only reaches is not."""
    end -= end > start and text[end - 1] == "\n"
    place, last = text.rfind("\n", 0, start) + 1, (text + "\n").index("\n", end)
    found = []
    for line in text[place:last].split("\n"):
        found.append((place, line))
        place += len(line) + 1
    return found


def toggle_comment(text: str, start: int, end: int, syntax: Syntax = Syntax.HQL) -> list[Edit]:
    mark = "--" if syntax is Syntax.QUIRREL else "//"
    lines = _lines(text, start, end)
    lines = [(place, line) for place, line in lines if line.strip()] or lines[:1]
    if not all(line.lstrip().startswith(mark) for _, line in lines):
        column = min(len(_margin(line)) for _, line in lines)
        return [Edit(place + column, place + column, f"{mark} ") for place, _ in lines]
    marks = (
        (place + line.index(mark), line.lstrip().startswith(f"{mark} ")) for place, line in lines
    )
    return [Edit(place, place + 2 + is_spaced, "") for place, is_spaced in marks]


def shift(text: str, start: int, end: int, inwards: bool) -> list[Edit]:
    lines = _lines(text, start, end)
    if inwards:
        return [Edit(place, place, INDENT) for place, line in lines if line]
    return [Edit(place, place + len(_margin(line)[: len(INDENT)]), "") for place, line in lines]
