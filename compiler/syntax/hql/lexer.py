"""Text to tokens. It never fails: the highlighter reads half-written text with it too."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum, auto
from unicodedata import normalize

from compiler.diagnostics.source import Span

KEYWORDS = frozenset({"match", "where", "return", "true", "false", "null"})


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


@dataclass(frozen=True, slots=True)
class Token:
    kind: Kind
    text: str
    span: Span

    @property
    def name(self) -> str:
        return normalize("NFC", self.text.strip("`"))


# `<-` is two tokens, so that `a<-1` compares.
_TOKEN = re.compile(
    r"""
      (?P<space>        \s+ )
    | (?P<comment>      //[^\n]* | /\*[\s\S]*?\*/ )
    | (?P<open_comment> /\*[\s\S]* )
    | (?P<string>       "(?:[^"\\\n]|\\.)*+" )
    | (?P<open_string>  "[^\n]* )
    | (?P<quoted_name>  `[^`\n\x00\ud800-\udfff]+` )
    | (?P<number>       [0-9]+ (?:\.[0-9]+)? (?:[eE][+-]?[0-9]+)? )
    | (?P<symbol>       -> | :: | == | != | <= | >= | && | \|\| | \?\? | [-+*<>!.,:()\[\]] )
    | (?P<stray>        . )
    """,
    re.VERBOSE,
)
_FRACTION = re.compile(r"\.[0-9]")


def tokenize(text: str) -> Iterator[Token]:
    position, after_dot = 0, False
    while found := _TOKEN.match(text, position):
        group, end = found.lastgroup, found.end()
        if group == "stray" and found[0].isidentifier():
            while end < len(text) and f"a{text[end]}".isidentifier():
                end += 1
            group = "keyword" if text[position:end] in KEYWORDS and not after_dot else "name"
        elif group == "number" and after_dot and (fraction := _FRACTION.search(found[0])):
            end = position + fraction.start()  # `pair.0.1` reads two elements
        if group != "space":
            yield Token(Kind(str(group)), text[position:end], Span(position, end))
        position, after_dot = end, found[0] == "."
