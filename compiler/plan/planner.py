"""A checked query as a plan."""

from collections.abc import Mapping
from dataclasses import dataclass

from compiler.check.errors import missing_result
from compiler.check.typing import Typing
from compiler.diagnostics.diagnostic import DiagnosticError
from compiler.ontology.ontology import Ontology
from compiler.plan.lowering.expressions import lower
from compiler.plan.mir import Block
from compiler.plan.placement.placer import PUSH_DOWNS, PushDown, place
from compiler.plan.placement.site import Site
from compiler.plan.rewrites.remove_dead_code import remove_dead_code
from compiler.plan.rewrites.rewriter import REWRITES, Rewrite, rewrite
from compiler.resolve import hir
from compiler.resolve.resolver import Resolved
from compiler.stdlib.graph.tails import COLLECT, ONLY
from compiler.types.cases import cases
from compiler.types.kinds import GraphType, ListType, Type
from compiler.types.lattice import aligned_join
from compiler.values.kinds import Value

_NO_TYPES = Ontology()


@dataclass(frozen=True)
class Plan:
    program: Block
    row_type: Type
    spreads_list: bool
    """Whether a list that the program gives is a row for each element, as a stream always is."""


@dataclass(frozen=True)
class Strategy:
    """Leaving any out changes how long a query takes, but not its rows."""

    rewrites: tuple[Rewrite, ...] = REWRITES
    push_downs: tuple[PushDown, ...] = PUSH_DOWNS


def make_plan(
    resolved: Resolved,
    typing: Typing,
    type_: Type,
    inputs: Mapping[str, Value],
    is_timed: bool,
    strategy: Strategy,
) -> Plan:
    """It raises `DiagnosticError` for a module, which has nothing to run."""
    if isinstance(end := hir.result_of(resolved.root), hir.End):
        raise DiagnosticError(missing_result(end.span))
    ontology = resolved.ontology
    program = lower(resolved.root, typing, inputs, ontology or _NO_TYPES)
    spreads_list = _is_collected(resolved.root)
    if ontology:
        program = optimised(program, ontology, is_timed, strategy, spreads_list)
    spread = (GraphType, ListType) if spreads_list else (GraphType,)
    rows = [case.element if isinstance(case, spread) else case for case in cases(type_)]
    return Plan(program, aligned_join(rows), spreads_list)


def optimised(
    program: Block, ontology: Ontology, is_timed: bool, strategy: Strategy, spreads_list: bool
) -> Block:
    program = rewrite(program, strategy.rewrites) if strategy.rewrites else program
    # A stream at the top is followed over the whole interval at once.
    last = program.result.operation
    if last is ONLY or (spreads_list and last is COLLECT.implementation):
        [program.result] = program.result.operands
    return place(remove_dead_code(program), Site(ontology, is_timed), strategy.push_downs)


def _is_collected(root: hir.Node) -> bool:
    """Whether the result is what `collect` gives, perhaps through names, branches and calls."""
    values: dict[hir.Variable, hir.Node] = {}
    seen, waiting = set[hir.Node](), [root]
    while waiting:
        if (node := waiting.pop()) in seen:
            continue
        seen.add(node)
        match node:
            case hir.Apply() if node.function is COLLECT:
                return True
            case hir.Block():
                values |= {binding.variable: binding.value for binding in node.bindings}
                waiting.append(node.body)
            case hir.Reference() if node.variable in values:
                waiting.append(values[node.variable])
            case hir.If(otherwise=otherwise) if otherwise:
                waiting += [node.then, otherwise]
            case hir.Case():
                waiting += [arm.body for arm in node.arms]
            case hir.Ascription(value=inner) | hir.Call(callee=inner) | hir.Closure(body=inner):
                waiting.append(inner)
    return False
