"""What can be wrong with the types in a query."""

from collections.abc import Collection, Sequence

from compiler.diagnostics.diagnostic import Diagnostic, Fix, Label, Severity
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import listing, misspelt
from compiler.resolve import hir
from compiler.syntax.ast import Name
from compiler.types.kinds import BOOLEAN, INTEGER, NUMBER, STRING, GraphType, Type
from compiler.types.lattice import is_subtype, may_be_null, members, without_null
from compiler.values import dump_json


def type_mismatch(span: Span, role: str, expected: Type, found: Type) -> Diagnostic:
    advice = None
    if may_be_null(found) and is_subtype(without_null(found), expected):
        fallback = "false" if expected is BOOLEAN else "0"
        advice = f"it may be absent: say what to use then, as in `(… ?? {fallback})`"
    elif isinstance(expected, GraphType):
        advice = "give it a pattern: `exists(match (a) -[]-> ())`"
    message = f"{role} must be `{expected}`, but this is `{found}`"
    return Diagnostic("type-check::type-mismatch", span, message, help=advice)


def unordered(call: hir.Apply, types: Sequence[Type]) -> Diagnostic:
    left, right = (without_null(type_) if len(members(type_)) > 1 else type_ for type_ in types)
    fix = _requoting(call, types)
    return Diagnostic(
        "type-check::type-mismatch",
        call.span,
        f"`{call.function}` cannot order `{left}` against `{right}`",
        help=f"did you mean `{fix.replacement}`?" if fix else "order two numbers or two strings",
        labels=_operand_labels(call, types),
        fix=fix,
    )


def never_equal(call: hir.Apply, types: Sequence[Type]) -> Diagnostic:
    fix = _requoting(call, types)
    return Diagnostic(
        "type-check::never-equal",
        call.span,
        f"`{types[0]}` is never equal to `{types[1]}`",
        help=f"did you mean `{fix.replacement}`?" if fix else None,
        labels=_operand_labels(call, types),
        fix=fix,
        severity=Severity.WARNING,
    )


def _operand_labels(call: hir.Apply, types: Sequence[Type]) -> tuple[Label, ...]:
    pairs = zip(call.arguments, types, strict=True)
    return tuple(Label(argument.span, f"this is `{type_}`") for argument, type_ in pairs)


def _requoting(call: hir.Apply, types: Sequence[Type]) -> Fix | None:
    """Adds or drops the quotes of a literal, so that it fits the other side."""
    pairs = list(zip(call.arguments, reversed(types), strict=True))
    for literal, other in reversed(pairs):
        if not isinstance(literal, hir.Constant) or isinstance(literal.value, bool | None):
            continue
        other_is_text = without_null(other) is STRING
        if not isinstance(literal.value, str) and other_is_text:
            return Fix(literal.span, dump_json(str(literal.value)))
        if isinstance(literal.value, str) and without_null(other) in (NUMBER, INTEGER):
            digits = literal.value.removeprefix("-").replace(".", "", 1)
            if digits.isascii() and digits.isdigit() and literal.value.strip(".") == literal.value:
                return Fix(literal.span, literal.value)
    return None


def field_not_found(field: Name, subject: Type, noun: str, known: Collection[str]) -> Diagnostic:
    advice = f"it has {listing(sorted(known))}" if known else None
    message = f"`{subject}` has no {noun} `{field.text}`"
    return misspelt("type-check::field-not-found", field.span, message, field.text, known, advice)


def property_of_some(field: Name, subject: Type, having: Collection[str]) -> Diagnostic:
    return Diagnostic(
        "type-check::field-not-found",
        field.span,
        f"not every `{subject}` has the property `{field.text}`",
        help=f"give the variable a type that has it: {listing(sorted(having), 'or')}",
    )


def reserved_field(field: Name, urls: Collection[str]) -> Diagnostic:
    return Diagnostic(
        "type-check::reserved-field",
        field.span,
        f"`{field.text}` is reserved for a field of `Entity`, and cannot be read",
        help=f"write the property's URL in backticks: {listing(sorted(urls), 'or')}"
        if urls
        else "return the entity itself to see its id and all its properties",
    )


def ambiguous_property(field: Name, subject: Type, urls: Collection[str]) -> Diagnostic:
    return Diagnostic(
        "type-check::ambiguous-property",
        field.span,
        f"`{subject}` has several properties called `{field.text}`",
        help=f"write the URL in backticks: {listing(sorted(urls), 'or')}",
    )


def conflicting_types(mention: hir.Mention, earlier: Type) -> Diagnostic:
    assert mention.type_name
    return Diagnostic(
        "type-check::conflicting-types",
        mention.type_name.span,
        f"`{mention.variable.name}` is `{earlier}`, so it cannot be `{mention.type_name.text}`",
        help="use another variable for the second entity",
        labels=(Label(mention.variable.span, "first named here"),),
    )


def not_a_link(mention: hir.Mention, found: Type, links: Collection[str]) -> Diagnostic:
    return Diagnostic(
        "type-check::not-a-link",
        mention.type_name.span if mention.type_name else mention.span,
        f"`{found}` is not a link type" if links else "the ontology has no link types",
        help=f"the link types are {listing(sorted(links))}" if links else None,
    )


def impossible_link(
    connection: hir.Connection,
    ends: tuple[Type, Type],
    note: str | None,
    advice: str | None,
    fix: Fix | None,
) -> Diagnostic:
    name = connection.link.type_name
    kind = f"no `{name.text}` link" if name else "no link"
    return Diagnostic(
        "type-check::impossible-link",
        connection.link.span,
        f"{kind} can go from `{ends[0]}` to `{ends[1]}`",
        help=advice,
        note=note,
        fix=fix,
    )


def impossible_loop(connection: hir.Connection, link: Type) -> Diagnostic:
    return Diagnostic(
        "type-check::impossible-link",
        connection.link.span,
        f"no `{link}` link can join its parts when two of them are one entity",
        help="give the link and each of its ends a variable of their own",
    )


def missing_return(pattern: hir.Match) -> Diagnostic:
    names = [variable.name for variable in pattern.variables if variable.name]
    result = names[0] if len(names) == 1 else f"({', '.join(f'{name}: {name}' for name in names)})"
    end = Span(pattern.span.end, pattern.span.end)
    return Diagnostic(
        "type-check::missing-return",
        Span(pattern.span.start, pattern.span.start + len("match")),
        "this `match` does not say what to return",
        help=f"end it with `return {result}`" if names else "name a part, and `return` it",
        fix=Fix(end, f"\nreturn {result}") if names else None,
    )


def stream_as_value(span: Span) -> Diagnostic:
    return Diagnostic(
        "type-check::stream-as-value",
        span,
        "a `match` gives many rows, but one value is needed here",
        help="to ask whether it has any, write `exists(match …)`",
    )
