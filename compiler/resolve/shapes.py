"""The arguments of special forms that are neither values nor types: names, and lists of them."""

from collections.abc import Container
from sys import maxsize

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.resolve import errors
from compiler.stdlib.module import SpecialForm
from compiler.syntax import ast, forms
from compiler.values.kinds import ANY_TAG, Tag, structural_tag

_ARGUMENTS = {
    SpecialForm.IF: ("test, then", "test, then, else"),
    SpecialForm.AS: ("value, type",),
    SpecialForm.LET: ("name, value, body", "name, type, value, body"),
    SpecialForm.REC: ("name, function, body", "name, type, function, body"),
    SpecialForm.CASE: ("value, pattern, result, …",),
    SpecialForm.IS: ("value, type",),
    SpecialForm.CHECKED_ACCESS: ("value, field",),
    SpecialForm.TAG: ("name", "name, value"),
    SpecialForm.OPTIONAL: ("type",),
    SpecialForm.COMPREHENSION: ("type, names, relation",),
    SpecialForm.MERGE: ("struct, …",),
    SpecialForm.MERGE_DEEP: ("struct, …",),
    SpecialForm.WITHOUT: ("struct, field, …",),
    SpecialForm.TYPE: ("name, type, body",),
    SpecialForm.NEWTYPE: ("name, type, body",),
    SpecialForm.USE: ("module, items, body",),
    SpecialForm.FN: ("generics, parameters, result type, body",),
    SpecialForm.INPUT: ("name, type", "name, type, default"),
    SpecialForm.ACCESS: ("value, field",),
    SpecialForm.INDEX: ("value, key",),
}
_COUNTS: dict[SpecialForm, Container[int]] = {
    **{form: [each.count(",") + 1 for each in lists] for form, lists in _ARGUMENTS.items()},
    SpecialForm.CASE: range(3, maxsize, 2),
    SpecialForm.MERGE: range(1, maxsize),
    SpecialForm.MERGE_DEEP: range(1, maxsize),
    SpecialForm.WITHOUT: range(2, maxsize),
}


class MalformedError(Exception):
    """What the form means cannot be told, so nothing in it is looked at."""

    def __init__(self, node: ast.Part, diagnostic: Diagnostic) -> None:
        self.diagnostic = None if isinstance(node, ast.Missing) else diagnostic


def arguments_of(form: SpecialForm, call: ast.Call) -> list[ast.Expression]:
    if isinstance(call.callee, ast.Path) and call.callee.arguments:
        raise MalformedError(call, errors.type_argument_count(call.callee, 0))
    arguments = []
    for argument in call.arguments:
        if isinstance(argument, ast.Labelled):
            raise MalformedError(argument, errors.labelled_form(argument, form))
        arguments.append(argument)
    if len(arguments) not in _COUNTS[form]:
        raise MalformedError(call, errors.form_argument_count(call, form, _ARGUMENTS[form]))
    return arguments


def name_of(node: ast.Part, role: str) -> ast.Name:
    if name := ast.as_name(node):
        return name
    raise MalformedError(node, errors.not_a_name(node, role))


def named_members(node: ast.Expression, role: str) -> list[tuple[ast.Name, ast.Expression]]:
    """A struct, or a tuple of names, which is short for a struct with `_` for each."""
    if isinstance(node, ast.Record):
        return list(node.fields)
    if isinstance(node, ast.Tuple):
        return [
            (name_of(each, f"each of {role}"), ast.Underscore(each.span)) for each in node.elements
        ]
    raise MalformedError(
        node, errors.not_a_name_list(node.span, role, "a `#tuple` of names or a `#struct`")
    )


def declared_type(
    node: ast.Expression,
) -> tuple[ast.Name, list[tuple[ast.Name, ast.Expression | None]]]:
    """`Name<T, U: Bound>`."""
    if not isinstance(node, ast.Path) or node.rooted or len(node.segments) > 1:
        raise MalformedError(node, errors.not_a_name(node, "what is declared"))
    generics: list[tuple[ast.Name, ast.Expression | None]] = [
        (each.name, each.bound)
        if isinstance(each, ast.Constraint)
        else (name_of(each, "a type parameter"), None)
        for each in node.arguments
    ]
    return node.segment(0), generics


def tag_of(node: ast.Part) -> Tag:
    name = name_of(node, "a tag").text
    return ANY_TAG if name == forms.ANY_TAG else structural_tag(name)
