"""What can be wrong with a write."""

from collections.abc import Collection

from compiler.check.errors import quoted
from compiler.diagnostics.diagnostic import Diagnostic, Label
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import listing
from compiler.resolve import hir
from compiler.syntax.ast import Name
from compiler.types.kinds import Type


def missing_properties(span: Span, owner: str, names: Collection[str]) -> Diagnostic:
    return Diagnostic(
        "type-check::missing-property",
        span,
        f"`{owner}` requires {listing(sorted(names))}",
        help=f"add `{min(names)}: …`",
    )


def link_without_ends(name: Name) -> Diagnostic:
    return Diagnostic(
        "type-check::link-without-ends",
        name.span,
        f"`{name.text}` is a link type, so it needs a source and a target",
        help=f"write `(a) -[:{name.text}]-> (b)`",
    )


def invalid_value(span: Span, name: Name, cause: str) -> Diagnostic:
    return Diagnostic("type-check::invalid-value", span, f"`{name.text}`: {cause}")


def fixed_field(name: Name) -> Diagnostic:
    return Diagnostic(
        "type-check::fixed-field",
        name.span,
        f"`{name.text}` is a field of every entity, and cannot be set",
        help=f"a property of that name is set as `….properties.{name.text}`",
    )


def unknown_subject(subject: hir.Node, type_: Type) -> Diagnostic:
    return Diagnostic(
        "type-check::not-settable",
        subject.span,
        f"only an entity of a known type has properties to set, but this is {quoted(type_)}",
        help="bind it in a `match`, or give the parameter a type: `(p: Person) -> set p.name = …`",
    )


def not_an_object(name: Name, inner: Name) -> Diagnostic:
    message = f"`{name.text}` is not an object, so it has no `{inner.text}` to set"
    return Diagnostic("type-check::not-settable", inner.span, message)


def mixed_result(result: hir.Node, other: Type, write: hir.Write) -> Diagnostic:
    return Diagnostic(
        "type-check::write-not-applied",
        result.span,
        f"a program that writes can give only writes, but this has {quoted(other)}",
        help="give the writes themselves, or a list of them, and read in another query",
        labels=(Label(write.span, "a write"),) * (write.span != result.span),
    )


def unused_write(variable: hir.Variable) -> Diagnostic:
    return Diagnostic(
        "type-check::write-not-applied",
        variable.span,
        f"`{variable.name}` is never used, so its write would not be made",
        help="leave out the `let`: writes can follow each other with `;` between them",
    )
