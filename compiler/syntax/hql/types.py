"""Types, paths and parameter lists.

type        := union ("&" union)*
union       := atom ("|" atom)*
atom        := "_" | "?" | "!" | path | "(" type ")" | tuple | "#"? struct
             | "fn" "(" type,* ")" "->" type | "#" name ("(" type ")" | tuple | struct)?
             | "{" type "for" "(" name,+ ")" ":" type "}"
path        := "::"? name ("::" name)* ("::"? "<" (name ":" type | type),+ ">")?
parameter   := name (":" type)?
"""

from collections.abc import Callable
from functools import partial
from itertools import groupby

from compiler.diagnostics.source import Span
from compiler.syntax import ast, forms
from compiler.syntax.hql.cursor import Cursor
from compiler.syntax.hql.lexer import Kind, Token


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
    if cursor.accept("{"):
        shape = parse_type(cursor)
        cursor.expect("for")
        names = _bracketed(cursor, lambda: ast.path_of(cursor.expect_name("a name")))
        cursor.expect(":")
        relation = parse_type(cursor)
        cursor.expect("}", opened=token)
        return forms.call("<-", cursor.since(token.span), shape, names, relation, at=token.span)
    if cursor.accept("fn"):
        parameters = cursor.items(cursor.expect("("), ")", partial(parse_type, cursor))
        cursor.expect("->", "`->` and the type of the result")
        result = parse_type(cursor)
        return forms.call("Closure", cursor.since(token.span), *parameters, result, at=token.span)
    if token.text in ("(", "#"):
        return parse_data(cursor, partial(parse_type, cursor))
    return parse_path(cursor, "a type", in_type=True)


def parse_data(cursor: Cursor, member: Callable[[], ast.Expression]) -> ast.Expression:
    """A tag, a struct, a tuple, or one member in brackets. Types and values have the same four."""
    if cursor.token.text != "#" or cursor.peek(1).kind not in (Kind.NAME, Kind.QUOTED_NAME):
        return _bracketed(cursor, member)
    mark, name = cursor.advance().span, cursor.expect_name("the name of a tag")
    tag = ast.Path(name.span, (forms.ANY_TAG if name.text == "_" else name.text,))
    has_payload = cursor.token.text == "(" and cursor.token.span.start == name.span.end
    payload = [_bracketed(cursor, member)] if has_payload else []
    return forms.call("#", cursor.since(mark), tag, *payload, at=mark)


def _at_optional_field(cursor: Cursor) -> bool:
    return cursor.peek(1).text == "?" and cursor.peek(2).text == ":"


def _struct_item(
    cursor: Cursor, member: Callable[[], ast.Expression]
) -> tuple[ast.Name | None, ast.Expression]:
    """What is spread has no name."""
    if cursor.accept(".."):
        return None, member()
    if not _at_optional_field(cursor):
        return cursor.expect_label("the name of a field"), member()
    word, mark, _ = cursor.advance(), cursor.advance().span, cursor.advance()
    type_ = member()
    return ast.Name(word.span, word.name), forms.call("?", cursor.since(mark), type_, at=mark)


def _struct(
    cursor: Cursor, opened: Token, member: Callable[[], ast.Expression], start: Span
) -> ast.Expression:
    """`(..a, b: 1)` is the merge of `a` and `(b: 1)`."""
    items = cursor.items(opened, ")", partial(_struct_item, cursor, member))
    parts: list[ast.Expression] = []
    for is_spread, run in groupby(items, lambda item: item[0] is None):
        if is_spread:
            parts += [value for _, value in run]
        elif fields := tuple([(name, value) for name, value in run if name]):
            if len(fields) == len(items):
                return ast.Record(cursor.since(start), fields, start is not opened.span)
            parts.append(ast.Record(fields[0][0].span.to(fields[-1][1].span), fields))
    if not parts:
        return ast.Record(cursor.since(start), (), start is not opened.span)
    return forms.call("..", cursor.since(start), *parts, at=opened.span)


def _bracketed(cursor: Cursor, member: Callable[[], ast.Expression]) -> ast.Expression:
    start = cursor.token.span
    is_open = cursor.accept("#") is not None
    opened = cursor.expect("(")
    if cursor.accept(":"):
        cursor.expect(")", opened=opened)
        return ast.Record(cursor.since(start), (), is_open)
    if is_open or cursor.at_label() or cursor.token.text == ".." or _at_optional_field(cursor):
        return _struct(cursor, opened, member, start)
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
