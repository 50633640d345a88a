"""`match` and its clauses. The words that only they use stay free as names.

match    := part ("optional" part)* (("return" "distinct"? value | write) order? ("limit" value)?)?
part     := "match" chains ("where" value)?
order    := "order" "by" value ("asc" | "desc")? ("," value ("asc" | "desc")?)*
"""

from collections.abc import Callable

from msgspec.structs import replace

from compiler.diagnostics.source import Span
from compiler.syntax import ast
from compiler.syntax.hql.cursor import Cursor
from compiler.syntax.hql.lexer import Kind
from compiler.syntax.hql.patterns import parse_chains
from compiler.syntax.hql.writes import at_clause, parse_write

_VALUE_STARTS = frozenset(
    {"(", "[", "{", "#", "-", "!", "~", "if", "true", "false", "null", "match"}
)


def parse_match(cursor: Cursor, start: Span, value: Callable[[], ast.Expression]) -> ast.Match:
    """The keyword has been read."""

    def part(first: Span) -> ast.Match:
        chains = parse_chains(cursor)
        condition = value() if cursor.accept_keyword("where") else None
        return ast.Match(cursor.since(first), chains, condition)

    main, optionals = part(start), []
    while keyword := cursor.accept_keyword("optional"):
        if not cursor.accept_keyword("match"):
            raise cursor.unexpected("`match` after `optional`")
        optionals.append(part(keyword.span))
    if cursor.accept_keyword("return"):
        distinct, result = accept_distinct(cursor) is not None, value()
    elif at_clause(cursor):
        distinct, result = False, parse_write(cursor, value)
    else:
        return replace(main, span=cursor.since(start), optionals=tuple(optionals))
    order = _order(cursor, value) if cursor.accept_keyword("order") else ()
    limit = value() if cursor.accept_keyword("limit") else None
    span = cursor.since(start)
    return ast.Match(
        span, main.chains, main.condition, tuple(optionals), result, distinct, order, limit
    )


def accept_distinct(cursor: Cursor) -> ast.Name | None:
    """It is a keyword only before a value."""
    following = cursor.peek(1)
    is_word = following.kind in (Kind.NAME, Kind.QUOTED_NAME, Kind.STRING, Kind.NUMBER)
    token = (
        cursor.accept_keyword("distinct") if is_word or following.text in _VALUE_STARTS else None
    )
    return ast.Name(token.span, "distinct") if token else None


def _order(cursor: Cursor, value: Callable[[], ast.Expression]) -> tuple[ast.SortKey, ...]:
    if not cursor.accept_keyword("by"):
        raise cursor.unexpected("`by` after `order`")
    keys: list[ast.SortKey] = []
    while not keys or cursor.accept_own_comma():
        key = value()
        descending = not cursor.accept_keyword("asc") and cursor.accept_keyword("desc") is not None
        keys.append(ast.SortKey(key, descending))
    return tuple(keys)
