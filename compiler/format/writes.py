"""A write in the readable syntax."""

from collections.abc import Callable

from compiler.format import spelling
from compiler.format.comments import Comments
from compiler.format.layout import Break, Layout, group, indented, row
from compiler.syntax import ast

WORDS: dict[type, str] = {ast.Create: "create", ast.Set: "set", ast.Archive: "archive"}


def target(assignment: ast.Assignment, spell: Callable[[str], str]) -> str:
    names = (
        each.text if each.text.isidentifier() else f"`{each.text}`" for each in assignment.path
    )
    return ".".join((spell(assignment.subject.text), *names))


def print_write(
    node: ast.Write,
    comments: Comments,
    spell: Callable[[str], str],
    value: Callable[[ast.Expression], Layout],
    arguments: Callable[[ast.Record], Layout],
) -> Layout:
    def piece(part: str | ast.Record) -> Layout:
        if isinstance(part, ast.Record):
            return arguments(part)
        return row(indented(Break.SPACE), part[1:]) if part in (" -[", " <-[") else part

    def item(part: ast.Chain | ast.Assignment | ast.Expression) -> Layout:
        if isinstance(part, ast.Chain):
            return group(*map(piece, spelling.chain_parts(part, spell)))
        if isinstance(part, ast.Assignment):
            return row(f"{target(part, spell)} = ", value(part.value))
        return value(part)

    parts: list[Layout] = []
    for clause in node.clauses:
        keyword, listed = f"{WORDS[type(clause)]} ", list[Layout]()
        if parts:
            parts.append(comments.gap(Break.ALWAYS, clause.span.start))
        for each in _items(clause):
            separator = " " if isinstance(clause, ast.Archive) else Break.ALWAYS
            listed += [",", comments.gap(separator, each.span.start)] if listed else []
            listed.append(item(each))
        parts += [keyword, indented(*listed, by=len(keyword)) if listed[1:] else listed[0]]
    return row(*parts)


def _items(clause: ast.Clause) -> tuple[ast.Chain | ast.Assignment | ast.Expression, ...]:
    if isinstance(clause, ast.Create):
        return clause.chains
    return clause.assignments if isinstance(clause, ast.Set) else clause.subjects
