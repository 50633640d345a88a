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
    while cursor.at("-", "<", "->"):
        link, forward = _link(cursor)
        steps.append(ast.Step(link, forward, _entity(cursor)))
    return ast.Chain(start, tuple(steps))


def _entity(cursor: Cursor) -> ast.Element:
    return _element(cursor, "(", ")", "an entity, such as `(p: Person)`")


def _link(cursor: Cursor) -> tuple[ast.Element, bool]:
    expected = "a link, such as `-[l: Type]->` or `-[]->`"
    start = cursor.peek().span
    backward = cursor.accept("<") is not None
    cursor.expect("-", expected)
    element = _element(cursor, "[", "]", expected)
    forward = cursor.accept("->") is not None
    if not forward:
        cursor.expect("-", "`-`" if backward else "`->`")
    if forward == backward:
        cursor.diagnostics.append(errors.link_direction(cursor.since(start)))
    return element, forward


def _element(cursor: Cursor, opening: str, closing: str, expected: str) -> ast.Element:
    opened = cursor.expect(opening, expected)
    variable = cursor.accept_name()
    type_name = cursor.expect_name("the name of a type") if cursor.accept(":") else None
    cursor.expect(closing, f"`{closing}`" if type_name else f"`: Type` or `{closing}`", opened)
    return ast.Element(cursor.since(opened.span), variable, type_name)
