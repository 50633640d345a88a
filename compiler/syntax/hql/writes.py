"""`create`, `set` and `archive`. The words stay free as names where no write can start.

write    := ("create" created,+ | "set" name ("." name)+ "=" value,+ | "archive" value,+)+
created  := new | chain, whose elements are `name` or `name? ":" new`
new      := name ("&" name)* ("(" (name ":" value),* ")")?
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias, TypeVar

from compiler.syntax import ast
from compiler.syntax.hql.cursor import Cursor
from compiler.syntax.hql.lexer import CLAUSE_WORDS, WRITE_WORDS, Kind
from compiler.syntax.hql.patterns import parse_chain

_Item = TypeVar("_Item")
_Value: TypeAlias = Callable[[], ast.Expression]
_NAMES = (Kind.NAME, Kind.QUOTED_NAME)


def at_write(cursor: Cursor, ahead: int = 0) -> bool:
    word = cursor.peek(ahead).text
    if word.lower() not in WRITE_WORDS or word not in (word.lower(), word.upper()):
        return False
    following = cursor.peek(ahead + 1)
    is_clause = following.text in CLAUSE_WORDS and cursor.peek(ahead + 2).text != "."
    is_name = following.kind in _NAMES and not is_clause
    return is_name or (word.lower() != "set" and following.text in ("(", "::", "null"))


def at_clause(cursor: Cursor) -> bool:
    """For after a pattern or a value, where no name could stand."""
    text = cursor.token.text
    return text in WRITE_WORDS or (text.isupper() and text.lower() in WRITE_WORDS)


def parse_write(cursor: Cursor, value: _Value) -> ast.Write:
    """A clause that comes again goes on from its first."""
    start, clauses = cursor.token.span, dict[str, ast.Clause]()
    chains, assignments = list[ast.Chain](), list[ast.Assignment]()
    subjects: list[ast.Expression] = []
    cursor.has_written = True
    while at_clause(cursor):
        word, first = cursor.token.text.lower(), cursor.token.span
        first = clauses[word].span if word in clauses else first
        cursor.accept_keyword(word)
        if word == "create":
            chains += _listed(cursor, partial(parse_created, cursor, value))
            clauses[word] = ast.Create(cursor.since(first), tuple(chains))
        elif word == "set":
            assignments += _listed(cursor, partial(_assignment, cursor, value))
            clauses[word] = ast.Set(cursor.since(first), tuple(assignments))
        else:
            subjects += _listed(cursor, value)
            clauses[word] = ast.Archive(cursor.since(first), tuple(subjects))
    if cursor.token.text == "return":
        advice = "a write gives a row for each change that it makes; read them in another query"
        raise cursor.unexpected("the end of the write", advice=advice)
    return ast.Write(cursor.since(start), tuple(clauses.values()))


def _listed(cursor: Cursor, item: Callable[[], _Item]) -> Iterator[_Item]:
    yield item()
    while not (at_write(cursor, 1) or cursor.peek(1).kind is Kind.KEYWORD):
        if not cursor.accept_own_comma():
            return
        yield item()


def parse_created(cursor: Cursor, value: _Value | None) -> ast.Chain:
    """With no `value`, as in J-Expr, an element has no properties after its types."""
    start = cursor.token.span
    if cursor.token.kind in _NAMES:
        types, fields = _new(cursor, value)
        span = cursor.since(start)
        return ast.Chain(span, ast.NewElement(span, None, types[0], types[1:], fields), ())
    return parse_chain(cursor, partial(_element, value))


def _element(
    value: _Value | None, cursor: Cursor, opening: str, closing: str, expected: str
) -> ast.Element:
    is_link = opening == "["
    opened = cursor.expect(opening, expected if is_link else '`Person(name: "Ada")` or a pattern')
    variable = cursor.accept_name()
    if variable and not is_link and cursor.accept(closing):
        return ast.Element(cursor.since(opened.span), variable, None)
    if not cursor.accept(":"):
        advice = "what is created needs a type: " + ("`-[:Knows]->`" if is_link else "`(:Person)`")
        raise cursor.unexpected("`: Type`", advice=advice)
    types, fields = _new(cursor, value)
    if cursor.token.text == "{":
        raise cursor.unexpected(f"`{closing}`", advice='write `Person(name: "Ada")`')
    cursor.expect(closing, opened=opened)
    return ast.NewElement(cursor.since(opened.span), variable, types[0], types[1:], fields)


def _new(cursor: Cursor, value: _Value | None) -> tuple[tuple[ast.Name, ...], ast.Record]:
    types = [cursor.expect_name("the name of a type")]
    while cursor.accept("&"):
        types.append(cursor.expect_name("the name of a type"))
    if not (value and (opened := cursor.accept("("))):
        return tuple(types), ast.Record(types[-1].span, ())

    def field() -> tuple[ast.Name, ast.Expression]:
        if not cursor.at_label() and cursor.peek(1).text in (",", ")"):
            name = cursor.expect_name("a property")
            return name, cursor.missing("`:` and a value")
        return cursor.expect_label("a property"), value()

    fields = cursor.items(opened, ")", field)
    return tuple(types), ast.Record(cursor.since(opened.span), fields)


def parse_target(cursor: Cursor) -> tuple[ast.Name, tuple[ast.Name, ...]]:
    subject, path = cursor.expect_name("a property to set, such as `p.name`"), list[ast.Name]()
    cursor.expect(".", "`.` and the name of a property")
    while not path or cursor.accept("."):
        path.append(cursor.expect_name("the name of a property"))
    return subject, tuple(path)


def _assignment(cursor: Cursor, value: _Value) -> ast.Assignment:
    subject, path = parse_target(cursor)
    given = value() if cursor.accept("=") else cursor.missing("`=`")
    return ast.Assignment(cursor.since(subject.span), subject, path, given)
