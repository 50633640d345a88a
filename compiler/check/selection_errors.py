"""What can be wrong with `a.b` and `a[b]`."""

from collections.abc import Collection
from dataclasses import replace

from compiler.check.errors import quoted
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.wording import counted, listing, misspelt
from compiler.resolve import hir
from compiler.stdlib.library import paths_of
from compiler.stdlib.module import Universe
from compiler.syntax.ast import Name
from compiler.types.cases import cases
from compiler.types.kinds import (
    NULL,
    STRING,
    DictType,
    GraphType,
    ListType,
    Opaque,
    StructType,
    TupleType,
    Type,
)
from compiler.values.json import dump_json

_MODULE_FOR: dict[object, str] = {STRING: "string::", ListType: "list::", GraphType: "graph::"}


def no_field(field: Name, case: Type, subject: Type, known: Collection[str]) -> Diagnostic:
    """`case` is what `subject` may be that lacks the field."""
    note = f"it may be {quoted(case)}, which has none" if len(cases(subject)) > 1 else None
    message = f"{quoted(subject)} has no field `{field.text}`"
    if isinstance(case, TupleType) and field.text.isdigit():
        cause = f"it has {counted(len(known), 'element')}, counted from 0"
        return Diagnostic("type-check::tuple-index-out-of-bounds", field.span, message, note=cause)
    if isinstance(case, StructType | TupleType):
        return replace(field_not_found(field, subject, "field", known), note=note)
    advice = None
    if (module := _MODULE_FOR.get(STRING if case is STRING else type(case))) and (
        function := next((p for p in paths_of(Universe.VALUE, field.text) if module in p), None)
    ):
        advice = f"it is a function: write `… |> {function.removeprefix('std::')}`"
    elif isinstance(case, ListType | DictType):
        key = field.text if field.text.isdigit() else dump_json(field.text)
        advice = (
            f"did you mean to index it: `[{key}]`?"
            if isinstance(case, DictType) or field.text.isdigit()
            else "to read it of each element, use `map`"
        )
    elif case is NULL and note:
        is_option = any(isinstance(each, Opaque) for each in cases(subject))
        advice = "use `option::map`" if is_option else "say what to use if it is absent, with `??`"
        note = note.replace("`Null`", "`None`") if is_option else note
    return Diagnostic("type-check::unsupported-projection", field.span, message, advice, note)


def untyped_entity(field: Name) -> Diagnostic:
    return Diagnostic(
        "type-check::field-not-found",
        field.span,
        f"not every `Entity` has the property `{field.text}`",
        help=f"name a type that has it, or ask for just that: `#({field.text}: String)`",
    )


def not_indexable(node: hir.Index, case: Type, subject: Type) -> Diagnostic:
    advice = (
        "read a field with a dot: `.name` or `.0`"
        if isinstance(case, StructType | TupleType)
        else None
    )
    return Diagnostic(
        "type-check::unsupported-subscript",
        node.subject.span,
        f"only a list or a dict can be indexed, but this is {quoted(subject)}",
        help="it may be absent: say what to use then, with `??`"
        if case is NULL and subject is not NULL
        else advice,
    )


def field_not_found(field: Name, subject: Type, noun: str, known: Collection[str]) -> Diagnostic:
    advice = f"it has {listing(sorted(known))}" if known else None
    message = f"{quoted(subject)} has no {noun} `{field.text}`"
    return misspelt("type-check::field-not-found", field.span, message, field.text, known, advice)


def property_of_some(field: Name, subject: Type, having: Collection[str]) -> Diagnostic:
    return Diagnostic(
        "type-check::field-not-found",
        field.span,
        f"not every `{subject}` has the property `{field.text}`",
        help=f"give the variable a type that has it: {listing(sorted(having), 'or')}",
    )


def ambiguous_property(field: Name, subject: Type, urls: Collection[str]) -> Diagnostic:
    return Diagnostic(
        "type-check::ambiguous-property",
        field.span,
        f"`{subject}` has several properties called `{field.text}`",
        help=f"write the URL in backticks: {listing(sorted(urls), 'or')}",
    )
