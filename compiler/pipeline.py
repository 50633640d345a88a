"""The one path from text to rows. No stage raises past it: a failure is a diagnostic."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice

from compiler.check.checker import check
from compiler.check.errors import missing_result
from compiler.check.lints import lint
from compiler.check.typing import InputDeclaration, Typing
from compiler.diagnostics.diagnostic import (
    MAX_ERRORS,
    Diagnostic,
    DiagnosticError,
    Report,
    Severity,
)
from compiler.diagnostics.source import Source, Span, Syntax
from compiler.format.formatter import print_tree
from compiler.ontology.ontology import Ontology
from compiler.plan.inputs import GivenInputs, bind_inputs
from compiler.plan.planner import Plan, Strategy, make_plan
from compiler.quirrel.front import check_quirrel
from compiler.resolve import hir
from compiler.resolve.errors import too_complex
from compiler.resolve.resolver import Resolved, resolve
from compiler.resolve.rules import Rules
from compiler.resolve.surroundings import Surroundings
from compiler.syntax.jexpr.pointers import with_pointers
from compiler.syntax.limits import too_deep
from compiler.syntax.parsing import parse
from compiler.temporal.axes import Axes
from compiler.types.kinds import TooComplexError, Type
from compiler.vm.host import Host
from compiler.vm.pieces import Row
from compiler.vm.rows import Wishes, evaluate


@dataclass(frozen=True)
class Compilation:
    source: Source
    diagnostics: tuple[Diagnostic, ...]
    """In the order of the text."""
    type: Type | None = None
    """None if there is an error."""
    inputs: Mapping[str, InputDeclaration] | None = None
    """None if an error in the text leaves them in doubt."""
    make_plan: Callable[[bool, Strategy], Plan] | None = field(default=None, repr=False)
    """It is told whether the run has a variable axis."""
    checked: tuple[Resolved, Typing] | None = field(default=None, repr=False)
    """As far as the text could be understood. None if it is past a limit."""

    @property
    def writes(self) -> bool:
        return bool(self.type and self.checked and self.checked[1].writes)

    @property
    def errors(self) -> list[Diagnostic]:
        return [each for each in self.diagnostics if each.severity is Severity.ERROR]


@dataclass(frozen=True)
class Evaluation:
    compilation: Compilation
    """With the failure among its diagnostics, if the run failed."""
    plan: Plan | None = None
    rows: list[Row] | None = None
    """None if it failed."""
    truncated: bool = False


def compile_query(
    source: Source,
    surroundings: Surroundings = Surroundings(),
    inputs: GivenInputs = GivenInputs(),
) -> Compilation:
    """An input that is missing is an error only when a run reaches it."""
    report, compilation = Report(surroundings.check_in), Compilation(source, ())
    if source.syntax is Syntax.QUIRREL:
        with reporting(source, report):
            if checked := check_quirrel(source, surroundings, report):
                compilation = Compilation(source, (), checked.type, {}, checked.plan)
        return replace(compilation, diagnostics=_finished(source, report.diagnostics))
    with reporting(source, report):
        resolved, type_, typing = _checked(source, surroundings, report)
        compilation = Compilation(source, (), checked=(resolved, typing))
        result = hir.result_of(resolved.root)
        if isinstance(result, hir.End) and not (source.name.endswith(".hql") or report.errors):
            report.add(missing_result(result.span))
        if not report.errors:
            report.diagnostics += islice(lint(resolved, typing), MAX_ERRORS)
            compilation = replace(compilation, inputs=typing.inputs)
            values = bind_inputs(typing.inputs, inputs, result.span, report)
        if not report.errors:
            plan = partial(make_plan, resolved, typing, type_, values)
            compilation = replace(compilation, type=type_, make_plan=plan)
    return replace(compilation, diagnostics=_finished(source, report.diagnostics))


def _checked(
    source: Source, surroundings: Surroundings, report: Report
) -> tuple[Resolved, Type, Typing]:
    resolved = resolve(source, surroundings, Rules(), report)
    is_well_formed = not report.errors
    type_, typing = check(resolved, report)
    if is_well_formed and report.errors and resolved.rules.might_matter:
        again, ontology = Report(report.check_in), resolved.ontology or Ontology()
        surroundings = replace(surroundings, ontology=lambda: ontology)
        with suppress(DiagnosticError):
            plain = resolve(source, surroundings, Rules(are_refined=False), again)
            found = check(plain, again)
            if not again.errors:
                report.diagnostics, report.errors = again.diagnostics, 0
                return plain, *found
    return resolved, type_, typing


def plan_query(
    compilation: Compilation,
    axes: Axes,
    strategy: Strategy = Strategy(),
) -> Evaluation:
    report = Report()
    with reporting(compilation.source, report):
        make = compilation.make_plan
        return Evaluation(compilation, make(axes.variable is not None, strategy) if make else None)
    return Evaluation(_failed(compilation, report))


def run_query(
    compilation: Compilation,
    host: Host,
    axes: Axes,
    wishes: Wishes = Wishes(),
    strategy: Strategy = Strategy(),
    receive: Callable[[Plan, list[Row]], None] | None = None,
) -> Evaluation:
    """Rows that `receive` is given as they come are not kept."""
    planned, report, rows = plan_query(compilation, axes, strategy), Report(), list[Row]()
    if not (plan := planned.plan):
        return planned
    with reporting(compilation.source, report):
        take = partial(receive, plan) if receive else rows.extend
        wishes = replace(wishes, are_kept=receive is None)
        return Evaluation(compilation, plan, rows, evaluate(plan, host, axes, wishes, take))
    return Evaluation(_failed(compilation, report), plan)


def _failed(compilation: Compilation, report: Report) -> Compilation:
    diagnostics = _finished(compilation.source, [*compilation.diagnostics, *report.diagnostics])
    return replace(compilation, diagnostics=diagnostics)


def format_query(source: Source, syntax: Syntax) -> tuple[str | None, tuple[Diagnostic, ...]]:
    """The text in that syntax, or the errors that prevent it. Names and types may be wrong."""
    report = Report()
    if Syntax.QUIRREL in (source.syntax, syntax):
        message = "only HashQL's two syntaxes can be formatted or converted"
        return None, (Diagnostic("format::inexpressible", Span(0, 0, source), message),)
    with reporting(source, report):
        tree = parse(source, report)
        if not report.errors:
            return print_tree(tree, source, syntax), ()
    return None, _finished(source, report.diagnostics)


@contextmanager
def reporting(source: Source, report: Report) -> Iterator[None]:
    """What ends a stage ends the block, as a diagnostic."""
    start = Span(0, min(1, len(source.text)), source)
    try:
        yield
    except DiagnosticError as error:
        report.diagnostics.append(error.diagnostic)
    except TooComplexError:
        report.diagnostics.append(too_complex(start).diagnostic)
    except RecursionError:
        # Each limit alone keeps within Python's stack, but a program can near several at once.
        report.diagnostics.append(too_deep(start).diagnostic)


def _finished(query: Source, diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
    """Sorted, and with their JSON Pointers."""

    def place(diagnostic: Diagnostic) -> tuple[bool, bool, str, int]:
        span, is_last = diagnostic.span, diagnostic.code == "limit::too-many-errors"
        return is_last, span.source is query, span.source.name, span.start

    ordered = sorted(diagnostics, key=place)
    return tuple(with_pointers(query, ordered) if query.syntax is Syntax.JEXPR else ordered)
