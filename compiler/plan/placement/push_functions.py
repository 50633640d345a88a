"""What is done to each row of a read joins the read's block, within reach of the others."""

from compiler.plan.mir import Fetch, Instruction, Pipe
from compiler.plan.placement.site import Site
from compiler.plan.rewrites.fold_constants import fold_constants
from compiler.plan.rewrites.fuse_streams import fuse_streams
from compiler.plan.rewrites.rewriter import Rewriter


def push_functions(instruction: Instruction, _: Site) -> Instruction | None:
    if instruction.operation is Pipe.EACH and isinstance(instruction.operands[0].operation, Fetch):
        return fuse_streams(instruction, Rewriter([fold_constants]))
    return None
