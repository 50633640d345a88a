"""The steps of a plan, with what a run of it took."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import ceil, sqrt
from typing import Any, Protocol

from compiler.explain.reads import ReadPrinter
from compiler.explain.server import server_step
from compiler.explain.steps import Place, Step
from compiler.ontology.ontology import Ontology
from compiler.plan.mir import (
    At,
    Block,
    Control,
    Fetch,
    Group,
    Instruction,
    Order,
    Pipe,
    Route,
    Streaming,
    constant_operands,
    guards_of,
)
from compiler.plan.operators import Request
from compiler.plan.placement.obstacles import quoted
from compiler.sqltext.fragments import Statement
from compiler.temporal.axes import Axes
from compiler.vm.profile import Profile, Usage
from compiler.vm.projections import projection_of

_FROM_THE_VM = "its rows come from the VM"
_PIPES = {
    Pipe.FLATTEN: ("Join each row to a stream of its own", "the two are not one pattern"),
    Pipe.ELEMENTS: ("Take each of a list", "it is a file, an index or a value in memory"),
    Pipe.PAD: ("Give null while there is no row", "the part is optional for each outer row"),
    Pipe.SCHEMAS: ("List types", "the ontology is in memory"),
}
_DEEPEST = 60


class Server(Protocol):
    def ontology(self) -> Ontology: ...

    def explain(self, request: Request, is_run: bool) -> tuple[Statement, Mapping[str, Any]]:
        """The statement, and the root of PostgreSQL's plan for it."""


def explain(
    program: Block, profile: Profile, axes: Axes, server: Server, whole: Usage | None
) -> Step:
    children = tuple(_Tree(program, profile, axes, server).within(program, 0))
    is_stream = isinstance(program.result.operation, Streaming) and children
    reason = "the VM puts the rows together" if children else "the query reads no graph"
    estimate = children[-1].estimated_rows if is_stream else None
    root = Step("Result", Place.VM, reason, estimated_rows=estimate, children=children)
    return _measured(root, whole)


def _measured(step: Step, usage: Usage | None) -> Step:
    return replace(step, rows=usage.rows, seconds=usage.seconds, runs=usage.runs) if usage else step


class _Tree:
    def __init__(self, program: Block, profile: Profile, axes: Axes, server: Server) -> None:
        self._profile, self._axes, self._server = profile, axes, server
        self._inputs = {_input(each) for each in program.walk()}
        self._shown: set[Instruction] = set()

    def within(self, block: Block, depth: int) -> Iterator[Step]:
        """A stream that feeds another is shown under that one."""
        for each in block.instructions:
            if isinstance(each.operation, Streaming):
                if each not in self._inputs:
                    yield self._stream(each, depth)
                continue
            inner = tuple([step for body in each.blocks for step in self.within(body, depth + 1)])
            if isinstance(each.operation, At) or each.operation is Control.EVER:
                title, reason = f"Evaluate {quoted(each)}", "it looks at other times"
                yield Step(title, Place.VM, reason, span=each.span, children=inner)
            else:
                yield from inner

    def _stream(self, stream: Instruction, depth: int) -> Step:
        if stream in self._shown or depth > _DEEPEST:
            return Step(f"The rows of {quoted(stream)}", Place.VM, span=stream.span)
        self._shown.add(stream)
        source, operation = None, stream.operation
        if isinstance(operation, Fetch):
            source = self._read(stream, operation)
            if projection_of(stream.blocks[0]):
                return source
        elif given := _input(stream):
            source = self._stream(given, depth + 1)
        inner = [step for block in stream.blocks for step in self.within(block, depth + 1)]
        title, reason = _described(stream)
        step = Step(
            title,
            Place.VM,
            reason,
            span=stream.span,
            estimated_rows=_estimate(stream, source.estimated_rows if source else None),
            children=(source, *inner) if source else (*inner,),
        )
        return _measured(step, self._profile.streams.get(stream))

    def _read(self, stream: Instruction, fetch: Fetch) -> Step:
        request, usage = self._profile.requests.get(stream), self._profile.reads.get(stream)
        statement, node = self._server.explain(
            request or Request(fetch.read, self._axes), is_run=bool(usage and usage.is_finished)
        )
        on_server = server_step(node)
        title, *details = ReadPrinter(fetch.read, self._server.ontology()).clauses()
        how = "for a batch of outer rows at a time" if fetch.read.outer else "in one statement"
        step = Step(
            title[0].upper() + title[1:],
            Place.POSTGRESQL,
            f"SQL does all of this exactly, {how}",
            tuple(details),
            stream.span,
            int(node["Plan Rows"]) * (usage.runs if usage else 1),
            estimated_cost=on_server.estimated_cost,
            statement=statement,
            children=(on_server,),
        )
        return _measured(step, usage)


def _input(instruction: Instruction) -> Instruction | None:
    is_fed = isinstance(instruction.operation, Group | Order | Pipe)
    return (
        instruction.operands[0]
        if is_fed and isinstance(instruction.operands[0].operation, Streaming)
        else None
    )


def _described(stream: Instruction) -> tuple[str, str]:
    reason = stream.reason or _FROM_THE_VM
    match stream.operation:
        case Group():
            return f"Group for {quoted(stream)}", reason
        case Order():
            return f"Order by {quoted(stream)}", reason
        case Pipe.LIMIT:
            return f"Limit to {constant_operands(stream).get(1, quoted(stream))}", reason
        case Route():
            return f"Find a shortest way for {quoted(stream)}", "only the VM keeps a way's links"
        case Pipe() as pipe if pipe in _PIPES:
            return _PIPES[pipe]
    if guards := guards_of(stream.blocks[0]):
        title = f"Filter by {', '.join(quoted(each.operands[0]) for each in guards)}"
        return title, "; ".join(dict.fromkeys(each.reason or reason for each in guards))
    return "Compute each value", "PostgreSQL sends columns, and the VM makes the values"


def _estimate(stream: Instruction, given: int | None) -> int | None:
    """The VM has no statistics: a filter is taken to keep half, and a grouping the square root."""
    if given is None:
        return None
    match stream.operation:
        case Group(key_count):
            return ceil(sqrt(given)) if key_count else 1
        case Pipe.LIMIT if isinstance(count := constant_operands(stream).get(1), int):
            return max(0, min(given, count))
    return ceil(given / (1 << sum(len(guards_of(block)) for block in stream.blocks)))
