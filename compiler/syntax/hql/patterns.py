"""The patterns after `match`.

chains   := chain ("," chain)*
chain    := "(" element ")" (link "(" element ")")*
link     := ("-[" element "]->" | "<-[" element "]-") repeat?
repeat   := "{" digits ("," digits?)? "}"
element  := name? (":" name)?
"""

from collections.abc import Callable
from typing import TypeAlias

from compiler.syntax import ast
from compiler.syntax.hql import errors
from compiler.syntax.hql.cursor import Cursor, SyntaxPanicError

ReadElement: TypeAlias = Callable[[Cursor, str, str, str], ast.Element]
"""It is given the two brackets, and what to say is expected if the first is not there."""
_MOST_DIGITS = 4


def parse_chains(cursor: Cursor) -> tuple[ast.Chain, ...]:
    chains = []
    while True:
        try:
            chains.append(parse_chain(cursor, _element))
        except SyntaxPanicError:
            cursor.skip_to([","])
        if not cursor.accept_own_comma():
            return tuple(chains)


def parse_chain(cursor: Cursor, element: ReadElement) -> ast.Chain:
    def entity() -> ast.Element:
        return element(cursor, "(", ")", "an entity, such as `(p: Person)`")

    start = entity()
    steps = []
    while cursor.token.text in ("-", "<", "->"):
        link, forward = _link(cursor, element)
        repeat = _repeat(cursor) if cursor.token.text == "{" and element is _element else None
        steps.append(ast.Step(link, forward, entity(), repeat))
    return ast.Chain(cursor.since(start.span), start, tuple(steps))


def _link(cursor: Cursor, element: ReadElement) -> tuple[ast.Element, bool]:
    expected = "a link, such as `-[l: Type]->` or `-[]->`"
    start = cursor.token.span
    backward = cursor.accept("<") is not None
    cursor.expect("-", expected)
    link = element(cursor, "[", "]", expected)
    forward = cursor.accept("->") is not None
    if not forward:
        cursor.expect("-", "`-`" if backward else "`->`")
    if forward == backward:
        cursor.report.add(errors.link_direction(cursor.since(start)))
    return link, forward


def _repeat(cursor: Cursor) -> ast.Repeat:
    def count() -> int:
        text = cursor.token.text
        if not (text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS):
            advice = "write `{2}`, `{1,3}` or `{1,}`, with numbers below 10,000"
            raise cursor.unexpected("a number of links", advice=advice)
        return int(cursor.advance().text)

    opened = cursor.advance()
    try:
        least = count()
        most = least if not cursor.accept(",") else None if cursor.token.text == "}" else count()
        cursor.expect("}", opened=opened)
    except SyntaxPanicError:
        cursor.skip_to(["}"])  # the comma in here starts no other chain
        cursor.accept("}")
        raise
    repeat = ast.Repeat(cursor.since(opened.span), least, most)
    if most is not None and most < least:
        cursor.report.add(errors.backward_bounds(repeat))
    return repeat


def _element(cursor: Cursor, opening: str, closing: str, expected: str) -> ast.Element:
    opened = cursor.expect(opening, expected)
    variable = cursor.accept_name()
    type_name = cursor.expect_name("the name of a type") if cursor.accept(":") else None
    advice = {
        "{": 'test a property after the pattern: `where p.name == "Ada"`',
        "*": "a link is repeated after its arrow: `-[:Type]->{1,3}`",
    }
    if cursor.token.text != closing:
        expected = f"`{closing}`" if type_name else f"`: Type` or `{closing}`"
        raise cursor.unexpected(expected, opened, advice.get(cursor.token.text))
    cursor.advance()
    return ast.Element(cursor.since(opened.span), variable, type_name)
