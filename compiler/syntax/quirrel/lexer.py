"""Text to tokens. It never fails. A path is a quoted name, and a tic variable a name."""

import re
from collections.abc import Iterator

from compiler.diagnostics.source import Source, Span
from compiler.syntax.hql.lexer import Kind, Token

KEYWORDS = frozenset(
    {"new", "where", "with", "neg", "true", "false", "null", "undefined", "solve", "import"}
    | {"assert", "if", "then", "else", "union", "intersect", "difference"}
)
_TOKEN = re.compile(
    r"""
    [\s;]*+ (?:
      (?P<comment>      --[^\n]* | \(-[\s\S]*?-\) )
    | (?P<open_comment> \(-[\s\S]* )
    | (?P<quoted_name>  //[\w-]*(?:/[\w-]+)* | `[^`\n\x00\ud800-\udfff]+` )
    | (?P<number>       [0-9]+ (?:\.[0-9]+)? (?:[eE][+-]?[0-9]+)? )
    | (?P<name>         '?\w+'* )
    | (?P<symbol>       := | :: | [!<>]= | [-+*/%^<>=!&|~.,:()\[\]{}] )
    | (?P<string>       "(?:[^"\\\n]|\\.)*+" )
    | (?P<open_string>  "[^\n]* )
    | (?P<stray>        . )
    )""",
    re.VERBOSE,
)


def tokenize(source: Source) -> Iterator[Token]:
    end, previous = 0, ""
    while found := _TOKEN.match(source.text, end):
        kind = Kind(str(found.lastgroup))
        start, end = found.span(kind)
        is_keyword = found[kind] in KEYWORDS and previous not in (".", "::")
        previous = found[kind]
        yield Token(Kind.KEYWORD if is_keyword else kind, previous, Span(start, end, source))
