"""Types, paths and parameter lists.

type        := union ("&" union)*
union       := atom ("|" atom)*
atom        := "_" | "?" | "!" | path | "(" type ")" | tuple | "#"? struct
             | "fn" "(" type,* ")" "->" type
path        := "::"? name ("::" name)* ("::"? "<" (name ":" type | type),+ ">")?
parameter   := name (":" type)?
"""

from collections.abc import Callable
from functools import partial

from compiler.syntax import ast, forms
from compiler.syntax.hql.cursor import Cursor
from compiler.syntax.hql.lexer import Token


def parse_type(cursor: Cursor) -> ast.Expression:
    with cursor.deeper:
        unions = [[_atom(cursor)]]
        while cursor.token.text in ("|", "&"):
            if cursor.advance().text == "&":
                unions.append([])
            unions[-1].append(_atom(cursor))
    return forms.intersection_of_unions(unions)


def _atom(cursor: Cursor) -> ast.Expression:
    token = cursor.token
    if cursor.accept("_"):
        return ast.Underscore(token.span)
    if token.text in ("?", "!"):
        return ast.Path(cursor.advance().span, (token.text,))
    if cursor.accept("fn"):
        parameters = cursor.items(cursor.expect("("), ")", partial(parse_type, cursor))
        cursor.expect("->", "`->` and the type of the result")
        result = parse_type(cursor)
        return forms.call("Closure", cursor.since(token.span), *parameters, result, at=token.span)
    if token.text in ("(", "#"):
        return parse_bracketed(cursor, partial(parse_type, cursor))
    return parse_path(cursor, "a type", in_type=True)


def parse_bracketed(cursor: Cursor, member: Callable[[], ast.Expression]) -> ast.Expression:
    """A struct, a tuple, or one member in brackets. Types and values have the same three."""
    start = cursor.token.span
    is_open = cursor.accept("#") is not None
    opened = cursor.expect("(")
    if cursor.accept(":"):
        cursor.expect(")", opened=opened)
        return ast.Record(cursor.since(start), (), is_open)
    if is_open or cursor.at_label():
        fields = cursor.items(
            opened, ")", lambda: (cursor.expect_label("the name of a field"), member())
        )
        return ast.Record(cursor.since(start), fields, is_open)
    members = cursor.items(opened, ")", member)
    if len(members) == 1 and cursor.peek(-2).text != ",":
        return members[0]
    return ast.Tuple(cursor.since(start), members)


def parse_path(cursor: Cursor, expected: str, *, in_type: bool = False) -> ast.Path:
    """Among values `<` compares, so there type arguments follow `::`."""
    start = cursor.token.span
    rooted = cursor.accept("::") is not None
    names = [cursor.expect_name("a name" if rooted else expected)]
    while cursor.token.text == "::" and cursor.peek(1).text not in ("<", "{", "*"):
        cursor.advance()
        names.append(cursor.expect_name("a name"))
    arguments: tuple[ast.Expression | ast.Constraint, ...] = ()
    if cursor.token.text == "::" and cursor.peek(1).text == "<":
        cursor.advance()
        arguments = parse_type_arguments(cursor)
    elif in_type and cursor.token.text == "<" and cursor.token.span.start == cursor.previous.end:
        arguments = parse_type_arguments(cursor)
    segments, spans = tuple([name.text for name in names]), tuple([name.span for name in names])
    return ast.Path(cursor.since(start), segments, rooted, arguments, spans)


def parse_type_arguments(cursor: Cursor) -> tuple[ast.Expression | ast.Constraint, ...]:
    opened = cursor.expect("<")
    arguments: list[ast.Expression | ast.Constraint] = []
    while not arguments or cursor.accept(","):
        name = cursor.expect_label("a name") if cursor.at_label() else None
        type_ = parse_type(cursor)
        arguments.append(ast.Constraint(cursor.since(name.span), name, type_) if name else type_)
    _close_angle(cursor, opened)
    return tuple(arguments)


def parse_generics(cursor: Cursor) -> ast.Expression:
    """The `<T, U: Bound>` of a closure, which may be absent."""
    if not (opened := cursor.accept("<")):
        return ast.Tuple(cursor.token.span, ())
    generics = [parse_parameter(cursor)]
    while cursor.accept(","):
        generics.append(parse_parameter(cursor))
    _close_angle(cursor, opened)
    return ast.Record(cursor.since(opened.span), tuple(generics))


def parse_parameter(cursor: Cursor) -> tuple[ast.Name, ast.Expression]:
    name = cursor.expect_name("the name of a parameter")
    return name, parse_type(cursor) if cursor.accept(":") else ast.Underscore(name.span)


def _close_angle(cursor: Cursor, opened: Token) -> None:
    cursor.split_angle()
    cursor.expect(">", "`,` or `>`", opened)
