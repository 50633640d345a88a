"""Declarations. Each is a special form whose last argument is all that follows it.

declaration := "let" "rec"? name (":" type)? "=" expression ";"
             | ("type" | "newtype") name generics? "=" type ";"
             | "use" path ("as" name | "::" "*" | "::" "{" (name ("as" name)?),* "}")? ";"
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from compiler.syntax import ast, forms
from compiler.syntax.hql import errors
from compiler.syntax.hql.cursor import Cursor, SyntaxPanicError
from compiler.syntax.hql.lexer import Kind, Token
from compiler.syntax.hql.types import parse_path, parse_type, parse_type_arguments


class Declaration(NamedTuple):
    keyword: Token
    arguments: tuple[ast.Expression, ...] | None
    """None if it is not even known what it declares."""


def at_declaration(cursor: Cursor) -> bool:
    text = cursor.token.text
    if text not in forms.BINDERS or text == "rec":
        return False
    following = cursor.peek(1)
    starts_path = following.text == "::" and following.span.start > cursor.token.span.end
    return text == "let" or starts_path or following.kind in (Kind.NAME, Kind.QUOTED_NAME)


def parse_declaration(cursor: Cursor, expression: Callable[[], ast.Expression]) -> Declaration:
    """After an error the name is still declared, with a value that is `Missing`."""
    cursor.report.check_in()
    keyword, errors_before = cursor.advance(), cursor.report.errors
    name: ast.Path | None = None
    arguments: tuple[ast.Expression, ...] | None = None
    try:
        if keyword.text == "use":
            arguments = _imports(cursor)
        elif keyword.text == "let":
            if cursor.token.text == "rec" and cursor.peek(1).kind in (Kind.NAME, Kind.QUOTED_NAME):
                keyword = Token(Kind.NAME, "rec", keyword.span.to(cursor.advance().span))
            name = ast.path_of(cursor.expect_name("a name"))
            annotation = (parse_type(cursor),) if cursor.accept(":") else ()
            value = expression() if cursor.accept("=") else cursor.missing("`=`")
            arguments = (name, *annotation, value)
        else:
            name = ast.path_of(cursor.expect_name("a name"))
            generics = parse_type_arguments(cursor) if cursor.token.text == "<" else ()
            declared = ast.Path(
                cursor.since(name.span), name.segments, False, generics, (name.span,)
            )
            cursor.expect("=")
            arguments = (declared, parse_type(cursor))
        is_sound = cursor.is_sound_since(errors_before)
        _end(cursor, is_sound)
    except SyntaxPanicError:
        is_sound = False
        cursor.skip_to([";"], landmarks=())
        cursor.accept(";")
    if not is_sound:
        arguments = (name, ast.Missing(cursor.since(keyword.span))) if name else None
    return Declaration(keyword, arguments)


def nest(declarations: list[Declaration], body: ast.Expression) -> ast.Expression:
    for keyword, arguments in reversed(declarations):
        span = keyword.span.to(body.span)
        if arguments is None:
            body = ast.Missing(span)
        else:
            body = forms.call(keyword.text, span, *arguments, body, at=keyword.span)
    return body


def _end(cursor: Cursor, is_sound: bool) -> None:
    if cursor.accept(";"):
        return
    gap = cursor.previous.at(cursor.previous.end, cursor.token.span.start)
    if not (cursor.token.kind is Kind.END or cursor.token.text == "let" or "\n" in gap.text):
        raise cursor.unexpected("an operator or `;`")
    if is_sound:
        cursor.report.add(errors.missing_semicolon(cursor.previous))


def _imports(cursor: Cursor) -> tuple[ast.Expression, ast.Expression]:
    path = parse_path(cursor, "the path of a module")
    if cursor.accept("::"):
        if star := cursor.accept("*"):
            return path, ast.Path(star.span, ("*",))
        opened = cursor.expect("{", "a name, `*` or `{`")
        items = cursor.items(opened, "}", partial(_import, cursor))
        return path, ast.Record(cursor.since(opened.span), items)
    last = path.segment(-1)
    item = ast.Record(last.span, ((last, _local_name(cursor, last)),))
    if len(path.segments) == 1:
        return ast.Path(path.span, ("main",), True, path.arguments), item
    spans = path.segment_spans[:-1]
    return ast.Path(
        path.span.to(spans[-1]), path.segments[:-1], path.rooted, path.arguments, spans
    ), item


def _import(cursor: Cursor) -> tuple[ast.Name, ast.Expression]:
    name = cursor.expect_name("the name of an item")
    return name, _local_name(cursor, name)


def _local_name(cursor: Cursor, item: ast.Name) -> ast.Expression:
    if cursor.accept("as"):
        return ast.path_of(cursor.expect_name("a name"))
    return ast.Underscore(item.span)
