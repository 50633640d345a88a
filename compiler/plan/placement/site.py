"""What a push-down is told, and what several of them ask."""

from dataclasses import dataclass

from compiler.ontology.ontology import Ontology
from compiler.plan.mir import Build, Fetch, Instruction, guards_of


@dataclass(frozen=True, slots=True)
class Site:
    ontology: Ontology
    is_timed: bool
    """Whether the run has a variable axis."""


def whole_read(instruction: Instruction) -> Fetch | None:
    """The read that an operator is given, if that is all the rows of one statement."""
    source = instruction.operands[0]
    if not isinstance(fetch := source.operation, Fetch):
        instruction.reason = "its rows come from the VM"
    elif fetch.query.has_axes:
        instruction.reason = "its rows have axes of their own"
    elif fetch.read.outer:
        instruction.reason = "it is asked for each outer row, and those are read in batches"
    elif guards_of(source.blocks[0]):
        instruction.reason = "it comes after a filter in the VM"
    elif fetch.read.limit is not None:
        instruction.reason = "it comes after a limit"
    else:
        return fetch
    return None


def members_given(instruction: Instruction) -> tuple[Instruction, ...] | None:
    """Of the tuple that each row of its read is made into."""
    result = instruction.operands[0].blocks[0].result
    return result.operands if isinstance(result.operation, Build) else None
