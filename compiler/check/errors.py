"""What can be wrong with the types in a query."""

from collections.abc import Sequence

from compiler.diagnostics.diagnostic import Diagnostic, Label
from compiler.diagnostics.source import Span, Syntax
from compiler.diagnostics.wording import shortened
from compiler.resolve import hir
from compiler.types.cases import cases
from compiler.types.differences import difference
from compiler.types.inference.regions import Unsolved
from compiler.types.inference.solver import Conflict
from compiler.types.kinds import (
    BOOLEAN,
    INTEGER,
    NULL,
    NUMBER,
    STRING,
    Alias,
    ClosureType,
    Generic,
    GraphType,
    Hole,
    ListType,
    Need,
    Type,
)
from compiler.types.lattice import may_be_null, without_null
from compiler.types.substitution import holes_in
from compiler.types.subtyping import is_subtype

_DEFAULTS: dict[Type, str] = {BOOLEAN: "false", STRING: '""', NUMBER: "0", INTEGER: "0"}
_CONFUSIONS: dict[tuple[Type, Type], str] = {
    (NUMBER, INTEGER): "make it whole with `floor`, `ceil` or `round`",
    (BOOLEAN, INTEGER): "`&`, `|` and `~` work on bits; for logic there are `&&`, `||` and `!`",
}
_NOT_ARITHMETIC = {
    ("String", "`+`"): "strings are joined with `string::concat`",
    ("Date", "`+`"): "a duration is added with `date::add`",
    ("Date", "`-`"): "use `date::sub` for an earlier date, or `date::between` for a duration",
    ("Duration", "`+`"): "use `duration::add` or `date::add`",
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
    (code, cause), advice = difference(lower, upper), advice_for(lower, upper, source.span)
    whole = source.type or lower
    is_part = not any(case in cases(lower) or isinstance(case, Hole) for case in cases(whole))
    advice = _NOT_ARITHMETIC.get((str(lower), need.role.removeprefix("an operand of ")), advice)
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


def advice_for(found: Type, expected: Type, span: Span) -> str | None:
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
    is_jexpr = hole.span.source.syntax is Syntax.JEXPR
    example = '`"String"` in place of `"_"`' if is_jexpr else "`(name: String) -> …`"
    if hole.need is Need.MENTION:
        empty, type_ = (
            ("{}", "Dict<String, Number>") if "dict" in hole.subject else ("[]", "List<String>")
        )
        example = f'`"#type": "{type_}"`' if is_jexpr else f"`{empty} as {type_}`"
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
