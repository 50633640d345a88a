"""What can be wrong with the types in a query."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from compiler.diagnostics.diagnostic import Diagnostic, Fix, Label
from compiler.diagnostics.source import Span, Syntax
from compiler.diagnostics.wording import counted, listing, misspelt, shortened
from compiler.resolve import hir
from compiler.syntax.ast import Name
from compiler.types.cases import cases
from compiler.types.differences import difference
from compiler.types.inference.regions import Unsolved
from compiler.types.inference.solver import Conflict
from compiler.types.kinds import (
    BOOLEAN,
    ERROR,
    INTEGER,
    NULL,
    NUMBER,
    STRING,
    Alias,
    ClosureType,
    DictType,
    Generic,
    GraphType,
    Hole,
    ListType,
    Need,
    Opaque,
    StructType,
    TupleType,
    Type,
)
from compiler.types.lattice import may_be_null, without_null
from compiler.types.substitution import holes_in
from compiler.types.subtyping import is_subtype
from compiler.values.json import dump_json

_DEFAULTS: dict[Type, str] = {BOOLEAN: "false", STRING: '""', NUMBER: "0", INTEGER: "0"}
_CONFUSIONS: dict[tuple[Type, Type], str] = {
    (NUMBER, INTEGER): "make it whole with `floor`, `ceil` or `round`",
    (BOOLEAN, INTEGER): "`&`, `|` and `~` work on bits; for logic there are `&&`, `||` and `!`",
}
_EQUALITY_CODES = (
    "type-check::bound-constraint-violation",
    "type-check::equality-outside-bounds",
    "type-check::conflicting-equality-constraints",
)


def quoted(type_: Type) -> str:
    return f"`{shortened(str(type_), 120)}`"


def conflict(found: Conflict) -> Diagnostic:
    lower, upper, source, need, equalities = found
    (code, cause), advice = difference(lower, upper), _advice(lower, upper, source.span)
    whole = source.type or lower
    is_part = not any(case in cases(lower) or isinstance(case, Hole) for case in cases(whole))
    if lower is STRING and need.role.endswith("`+`"):
        advice = "strings are joined with `string::concat`"
    if source.span == need.span:
        message = f"{need.role} must be {quoted(upper)}, but this is {quoted(lower)}"
        if is_part:
            message = f"in {need.role}, {quoted(lower)} stands where {quoted(upper)} is needed"
        note = None if advice and code == "type-check::union-variant-mismatch" else cause
        labels = _annotation(need.given_at)
        caption = f"this is {quoted(whole)}" if is_part else ""
        return Diagnostic(code, source.span, message, advice, note, labels, caption=caption)
    return Diagnostic(
        _EQUALITY_CODES[equalities],
        source.span,
        f"{quoted(lower)} reaches a place that needs {quoted(upper)}",
        help=advice,
        note=cause,
        labels=(Label(need.span, f"{need.role} needs {quoted(upper)}"),),
        caption=f"this is {quoted(whole if is_part else lower)}",
    )


def _annotation(span: Span | None) -> tuple[Label, ...]:
    return (Label(span, "because of this"),) if span else ()


def _advice(found: Type, expected: Type, span: Span) -> str | None:
    is_fitting = not holes_in(expected) and is_subtype(without_null(found), expected)
    if may_be_null(found) and found is not NULL and (is_fitting or isinstance(expected, ListType)):
        fallback = "[]" if isinstance(expected, ListType) else _DEFAULTS.get(expected, "…")
        return f"it may be absent: say what to use then, as in `(… ?? {fallback})`"
    match found, expected:
        case GraphType(), ListType():
            return "make a list of the stream with `collect`"
        case GraphType(), _ if expected is BOOLEAN:
            return "to ask whether it has any row, write `exists(…)`"
        case _, GraphType() if not isinstance(found, GraphType):
            return "a stream starts with `match` or with `entities(Type)`"
        case ClosureType(parameters=()), _ if not isinstance(expected, ClosureType):
            call = (
                f"[{span.text!r}]".replace("'", '"')
                if span.source.syntax is Syntax.JEXPR
                else f"{span.text}()"
            )
            return f"it is a function: call it, as in `{shortened(call)}`"
        case Generic(), _:
            return f"only the bound of `{found}` is known here: declare it as `{found}: {expected}`"
        case Alias(), _ if found.definition.name == "Option":
            return "take the value out with `option::unwrap_or`"
    return _CONFUSIONS.get((found, expected))


def unsolved(found: Unsolved) -> Diagnostic:
    hole, demands, selection = found
    if demands:
        needs = [(each.need or each.source, each.other) for each in demands[:4]]
        return Diagnostic(
            "type-check::unsatisfiable-upper-constraint",
            hole.span,
            f"no value can be all that {hole.subject or 'this'} is used as",
            labels=tuple(Label(need.span, f"{quoted(type_)} here") for need, type_ in needs),
        )
    example = "`[] as List<String>`" if hole.need is Need.MENTION else "`(name: String) -> …`"
    if hole.span.source.syntax is Syntax.JEXPR:
        example = (
            '`"#type": "List<String>"`'
            if hole.need is Need.MENTION
            else '`"String"` in place of `"_"`'
        )
    return Diagnostic(
        "type-check::unresolved-selection"
        if selection
        else "type-check::unconstrained-type-variable",
        hole.span,
        f"nothing tells the type of {hole.subject}",
        help=f"write the type, as in {example}",
        labels=(Label(selection, "it has to be known here"),) if selection else (),
    )


def mixed_keys(first: hir.Node, first_type: Type, other: hir.Node, other_type: Type) -> Diagnostic:
    return Diagnostic(
        "type-check::dict-key-type-mismatch",
        other.span,
        f"the keys of a dict have one type, but this is {quoted(other_type)}",
        help=f"to allow both, say so: `Dict<{shortened(f'{first_type} | {other_type}')}, _>`",
        labels=(Label(first.span, f"this is {quoted(first_type)}"),),
    )


def generic_input(node: hir.Input) -> Diagnostic:
    return Diagnostic(
        "type-check::generic-input",
        node.annotation.span,
        "the type of an input cannot mention a type parameter",
        note="an input has one value for the whole run",
    )


def conflicting_input(places: Sequence[hir.Input], types: Sequence[Type]) -> Diagnostic:
    earlier = list(zip(places, types, strict=True))[:-1]
    return Diagnostic(
        "type-check::conflicting-input",
        places[-1].annotation.span,
        f"no value can be all that the input `{places[0].name.text}` is declared as",
        labels=tuple(
            Label(each.annotation.span, f"{quoted(type_)} here") for each, type_ in earlier[:3]
        ),
    )


def missing_result(span: Span) -> Diagnostic:
    return Diagnostic(
        "type-check::missing-result",
        span,
        "there is nothing to run: no result follows the declarations",
        help="end the query with an expression",
        note="a file of declarations alone is a module, which a query imports with `use`",
    )


# Calls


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
        filter(None, (_advice(types[0], each.parameters[0], call.span) for each in signatures)),
        None,
    )
    return Diagnostic(
        "type-check::type-mismatch",
        call.span,
        f"`{call.function}` cannot take these arguments",
        note=f"it takes {listing([spell(each.parameters) for each in signatures], 'or')}",
        help=advice if may_be_null(types[0]) else None,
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


# Fields and indexes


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
    if isinstance(case, ListType | DictType):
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
