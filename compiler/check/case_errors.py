"""What can be wrong with a `case`, with a call that selects a path, and with a merge."""

from collections.abc import Sequence

from compiler.check.errors import quoted
from compiler.diagnostics.diagnostic import Diagnostic, Label, Severity
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import listing, shortened
from compiler.resolve import hir
from compiler.types.cases import cases
from compiler.types.kinds import NULL, UNKNOWN, ClosureType, Type

_MOST_NAMED = 4


def missing_case(node: hir.Case, missing: Type, source: Span | None) -> Diagnostic:
    named = [shortened(str(each), 80) for each in cases(missing)]
    what = listing(named[:_MOST_NAMED], "or") + " and more" * (len(named) > _MOST_NAMED)
    is_elsewhere = source and source not in (node.subject.span, node.span)
    return Diagnostic(
        "type-check::missing-case",
        node.subject.span,
        f"this `case` has no pattern for {'every value' if missing is UNKNOWN else what}",
        help="add one, or end with `_ => …` for all the rest",
        labels=(Label(source, "the value comes from here"),) if source and is_elsewhere else (),
    )


def unreachable_arm(arm: hir.Arm) -> Diagnostic:
    message = "the patterns before this one leave it nothing to match"
    return Diagnostic("lint::unreachable-case", arm.test.span, message, severity=Severity.WARNING)


def no_path(node: hir.Call, given: Sequence[Type], paths: Sequence[ClosureType]) -> Diagnostic:
    def listed(types: Sequence[Type]) -> str:
        return shortened(", ".join(map(str, types)), 80)

    return Diagnostic(
        "type-check::no-path",
        node.span,
        f"no path of this function takes `{listed(given)}`",
        note=f"it takes {listing([listed(each.parameters) for each in paths], 'or')}",
    )


def not_a_struct(operand: Span, case: Type, source: Span | None) -> Diagnostic:
    return Diagnostic(
        "type-check::not-a-struct",
        operand,
        f"only a struct or an entity has fields to keep, but this may be {quoted(case)}",
        help="say what to use if it is absent, as in `(… ?? (:))`" if case is NULL else None,
        labels=(Label(source, "the value comes from here"),) if source else (),
    )
