"""Text to tokens. It never fails: the highlighter reads half-written text with it too."""

import re
from collections.abc import Iterator
from enum import StrEnum, auto
from unicodedata import normalize

from msgspec import Struct

from compiler.diagnostics.source import Source, Span

KEYWORDS = frozenset(
    {"let", "if", "then", "else", "fn", "as", "match", "where", "return", "true", "false", "null"}
)
SOFT_KEYWORDS = frozenset({"type", "newtype", "use", "input", "case", "is", "rec"})
"""Names, except where they start their form."""
CLAUSE_WORDS = frozenset({"optional", "distinct", "order", "by", "asc", "desc", "limit"})
"""Names, except in their place in a `match`."""
WRITE_WORDS = ("create", "set", "archive")
"""Names, except where they start a write."""
DOTS = (".", "?.")
"""What a field follows."""


class Kind(StrEnum):
    COMMENT = auto()
    OPEN_COMMENT = auto()
    STRING = auto()
    OPEN_STRING = auto()
    QUOTED_NAME = auto()
    NUMBER = auto()
    NAME = auto()
    KEYWORD = auto()
    SYMBOL = auto()
    STRAY = auto()
    END = auto()


class Token(Struct, frozen=True):
    kind: Kind
    text: str
    span: Span

    @property
    def name(self) -> str:
        text = self.text.strip("`")
        return text if text.isascii() else normalize("NFC", text)


# `<-` is two tokens, so that `a<-1` compares.
_TOKEN = re.compile(
    r"""
    \s*+ (?:
      (?P<name>         [A-Za-z_][A-Za-z0-9_]* )
    | (?P<comment>      //[^\n]* | /\*[\s\S]*?\*/ )
    | (?P<open_comment> /\*[\s\S]* )
    | (?P<symbol>       [-=]> | :: | [=!<>]= | && | \|[|>] | \?[?.] | \.\. | \*\* | << | >>
                      | [-+*/%<>=!?~&|^\#.,:;()\[\]{}] )
    | (?P<string>       "(?:[^"\\\n]|\\.)*+" )
    | (?P<open_string>  "[^\n]* )
    | (?P<quoted_name>  `[^`\n\x00\ud800-\udfff]+` )
    | (?P<number>       [0-9]+ (?:\.[0-9]+)? (?:[eE][+-]?[0-9]+)? )
    | (?P<stray>        . )
    )""",
    re.VERBOSE,
)
_DIGITS = re.compile("[0-9]+")
_KINDS: dict[str | None, Kind] = {str(kind): kind for kind in Kind}


def tokenize(source: Source) -> Iterator[Token]:
    text, end, previous = source.text, 0, ""
    while found := _TOKEN.match(text, end):
        kind = _KINDS[found.lastgroup]
        start, end = found.span(kind)
        if kind is Kind.NAME or (kind is Kind.STRAY and text[start].isidentifier()):
            end = (
                end if kind is Kind.NAME and text[end : end + 1].isascii() else word_end(text, end)
            )
            kind = (
                Kind.KEYWORD if text[start:end] in KEYWORDS and previous not in DOTS else Kind.NAME
            )
        elif kind is Kind.NUMBER and previous in DOTS and (digits := _DIGITS.match(text, start)):
            end = digits.end()  # `pair.0.1` reads two elements
        previous = text[start:end]
        yield Token(kind, previous, Span(start, end, source))


def word_end(text: str, position: int) -> int:
    while position < len(text) and f"a{text[position]}".isidentifier():
        position += 1
    return position
