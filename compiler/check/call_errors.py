"""What can be wrong with a call."""

from collections.abc import Sequence

from compiler.check.errors import advice_for, quoted
from compiler.diagnostics.diagnostic import Diagnostic, Fix, Label
from compiler.diagnostics.source import Span, Syntax
from compiler.diagnostics.wording import counted, listing, misspelt
from compiler.resolve import hir
from compiler.syntax.ast import Name
from compiler.types.cases import cases
from compiler.types.kinds import (
    ERROR,
    INTEGER,
    NUMBER,
    STRING,
    ClosureType,
    GraphType,
    Type,
)
from compiler.types.lattice import may_be_null, without_null
from compiler.values.json import dump_json


def not_callable(span: Span, found: Type) -> Diagnostic:
    message = f"this is {quoted(found)}, so it cannot be called"
    is_bracketed = span.source.syntax is Syntax.JEXPR
    advice = 'an array is a call; a list is `{"#list": […]}`' if is_bracketed else None
    return Diagnostic("type-check::not-callable", span, message, advice)


def argument_count(
    span: Span, name: str, signatures: Sequence[ClosureType], given: int
) -> Diagnostic:
    *fewer, most = sorted({len(signature.parameters) for signature in signatures})
    expected = f"{', '.join(map(str, fewer))} or " * bool(fewer) + counted(most, "argument")
    labels = signatures[0].labels
    return Diagnostic(
        "type-check::argument-count",
        span,
        f"{name} takes {expected}, not {given}",
        help=f"it takes {listing(labels)}" if labels and not fewer else None,
    )


def unknown_label(label: Name, name: str, labels: Sequence[str]) -> Diagnostic:
    advice = f"it has {listing(labels)}" if labels else "give the arguments in order"
    message = f"{name} has no parameter `{label.text}`"
    return misspelt("type-check::unknown-label", label.span, message, label.text, labels, advice)


def repeated_label(label: Name, first: Span) -> Diagnostic:
    message = f"`{label.text}` is given twice"
    return Diagnostic(
        "type-check::repeated-label",
        label.span,
        message,
        labels=(Label(first, "first given here"),),
    )


def type_argument_count(span: Span, name: str, expected: int, given: int) -> Diagnostic:
    wanted = counted(expected, "type argument") if expected else "no type arguments"
    message = f"{name} takes {wanted}, but has {given}"
    return Diagnostic(
        "type-check::generic-argument-count", span, message, "give all of them, or none"
    )


def no_overload(
    call: hir.Apply, types: Sequence[Type], signatures: Sequence[ClosureType]
) -> Diagnostic:
    def spell(parameters: Sequence[Type]) -> str:
        words = (
            "a function" if isinstance(each, ClosureType) else str(each) for each in parameters
        )
        return f"({', '.join(words)})"

    advice = next(
        filter(None, (advice_for(types[0], each.parameters[0], call.span) for each in signatures)),
        None,
    )
    is_apt = may_be_null(types[0]) or isinstance(types[0], GraphType)
    return Diagnostic(
        "type-check::type-mismatch",
        call.span,
        f"`{call.function}` cannot take these arguments",
        note=f"it takes {listing([spell(each.parameters) for each in signatures], 'or')}",
        help=advice if is_apt else None,
        labels=operand_labels(call, types),
    )


def unordered(call: hir.Apply, types: Sequence[Type]) -> Diagnostic:
    left, right = (without_null(type_) if len(cases(type_)) > 1 else type_ for type_ in types)
    fix, kinds = (
        requoting(call, types),
        "order two numbers, strings, dates or durations",
    )
    return Diagnostic(
        "type-check::type-mismatch",
        call.span,
        f"`{call.function}` cannot order {quoted(left)} against {quoted(right)}",
        help=f"did you mean `{fix.replacement}`?" if fix else kinds,
        labels=operand_labels(call, types),
        fix=fix,
    )


def operand_labels(call: hir.Apply, types: Sequence[Type]) -> tuple[Label, ...]:
    pairs = zip(call.arguments, types, strict=True)
    return tuple(
        Label(each.value.span, f"this is {quoted(type_)}")
        for each, type_ in pairs
        if type_ is not ERROR
    )


def requoting(call: hir.Apply, types: Sequence[Type]) -> Fix | None:
    """Adds or drops the quotes of a literal, so that it fits the other side."""
    pairs = zip([argument.value for argument in call.arguments], reversed(types), strict=True)
    for literal, other in reversed(list(pairs)):
        if not isinstance(literal, hir.Constant) or literal.span.source.syntax is Syntax.JEXPR:
            continue
        if literal.span.text[-1].isdigit() and without_null(other) is STRING:
            return Fix(literal.span, dump_json(literal.span.text))
        if isinstance(literal.value, str) and without_null(other) in (NUMBER, INTEGER):
            digits = literal.value.removeprefix("-").replace(".", "", 1)
            if digits.isascii() and digits.isdigit() and literal.value.strip(".") == literal.value:
                return Fix(literal.span, literal.value)
    return None
