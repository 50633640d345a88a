"""What can be wrong with a pattern."""

from collections.abc import Collection

from compiler.diagnostics.diagnostic import Diagnostic, Fix, Label
from compiler.diagnostics.source import Syntax
from compiler.diagnostics.wording import listing
from compiler.resolve import hir
from compiler.types.kinds import Type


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
    span, names = pattern.span, [each.name for each in pattern.variables if each.name]
    message = "this `match` does not say what to return"
    if span.source.syntax is Syntax.JEXPR:
        return Diagnostic("type-check::missing-return", span, message, 'give it a `"#return"`')
    result = names[0] if len(names) == 1 else f"({', '.join(f'{name}: {name}' for name in names)})"
    return Diagnostic(
        "type-check::missing-return",
        span.at(span.start, span.start + len("match")),
        message,
        help=f"end it with `return {result}`" if names else "name a part, and `return` it",
        fix=Fix(span.at(span.end, span.end), f"\nreturn {result}") if names else None,
    )
