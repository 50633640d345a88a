"""Why PostgreSQL cannot compute a value, in words."""

from compiler.diagnostics.wording import shortened
from compiler.plan.mir import At, Constant, Control, Instruction, constant_operands
from compiler.plan.placement.translation import Translator
from compiler.stdlib.function import Implementation
from compiler.stdlib.graph.tails import READERS


def quoted(instruction: Instruction) -> str:
    return f"`{shortened(' '.join(instruction.span.text.split()), 60)}`"


def obstacle(instruction: Instruction, translator: Translator) -> str:
    """It names the innermost part that has no term."""
    while True:
        operation, text = instruction.operation, quoted(instruction)
        if isinstance(operation, Constant):
            return f"{text} has no form in SQL"
        if not translator.is_inside(instruction):
            return f"{text} is computed outside the query"
        if isinstance(operation, At) or operation is Control.EVER:
            return f"{text} looks at other times"
        if operation in READERS:
            return f"{text} is a query of its own"
        if operation in (Control.CLOSURE, Control.RECURSIVE, Control.CALL):
            return f"{text} is a function that only the VM can call"
        parts = (*instruction.operands, *(block.result for block in instruction.blocks))
        missing = [part for part in parts if not translator.get(part)]
        if isinstance(operation, Implementation):
            if operation.may_fail(constant_operands(instruction)):
                return f"{text} may fail, and only the VM can say where"
            missing *= bool(operation.sql)
        if not missing:
            return f"{text} has no exact form in SQL"
        instruction = missing[0]
