"""The patterns after `match`.

chains   := chain ("," chain)*
chain    := "(" element ")" (link "(" element ")")*
link     := "-[" element "]->" | "<-[" element "]-"
element  := name? (":" name)?
"""

from compiler.syntax import ast
from compiler.syntax.hql import errors
from compiler.syntax.hql.cursor import Cursor, SyntaxPanicError


def parse_chains(cursor: Cursor) -> tuple[ast.Chain, ...]:
    chains = []
    while True:
        try:
            chains.append(_chain(cursor))
        except SyntaxPanicError:
            cursor.skip_to([","])
        if not cursor.accept(","):
            return tuple(chains)


def _chain(cursor: Cursor) -> ast.Chain:
    start = _entity(cursor)
    steps = []
    while cursor.token.text in ("-", "<", "->"):
        link, forward = _link(cursor)
        steps.append(ast.Step(link, forward, _entity(cursor)))
    return ast.Chain(cursor.since(start.span), start, tuple(steps))


def _entity(cursor: Cursor) -> ast.Element:
    return _element(cursor, "(", ")", "an entity, such as `(p: Person)`")


def _link(cursor: Cursor) -> tuple[ast.Element, bool]:
    expected = "a link, such as `-[l: Type]->` or `-[]->`"
    start = cursor.token.span
    backward = cursor.accept("<") is not None
    cursor.expect("-", expected)
    element = _element(cursor, "[", "]", expected)
    forward = cursor.accept("->") is not None
    if not forward:
        cursor.expect("-", "`-`" if backward else "`->`")
    if forward == backward:
        cursor.report.add(errors.link_direction(cursor.since(start)))
    return element, forward


def _element(cursor: Cursor, opening: str, closing: str, expected: str) -> ast.Element:
    opened = cursor.expect(opening, expected)
    variable = cursor.accept_name()
    type_name = cursor.expect_name("the name of a type") if cursor.accept(":") else None
    filtering = 'test a property after the pattern: `where p.name == "Ada"`'
    if cursor.token.text != closing:
        expected = f"`{closing}`" if type_name else f"`: Type` or `{closing}`"
        raise cursor.unexpected(expected, opened, filtering if cursor.token.text == "{" else None)
    cursor.advance()
    return ast.Element(cursor.since(opened.span), variable, type_name)
