"""A tag or a struct that is made and then taken apart is never made, so SQL needs no form for it.

`(..(a: x), b: y)` becomes `(a: x, b: y)`, and `(if c then #A(x) else #B) is #A` becomes `c`.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice

from compiler.diagnostics.source import Span
from compiler.plan.builder import Builder
from compiler.plan.mir import Block, Build, Constant, Control, Field, Instruction
from compiler.stdlib.graph.entity import FIELDS
from compiler.stdlib.records import Reshape
from compiler.stdlib.variants import PAYLOAD, Tagging, TypeTest
from compiler.types.cases import admits, cases
from compiler.types.kinds import UNKNOWN, Opaque, StructType, TupleType, Type
from compiler.types.records import Method
from compiler.values.kinds import Scalar, Wrapped

_LARGEST_BRANCH = 100


def see_through_data(instruction: Instruction, builder: Builder) -> Instruction | None:
    operation, span = instruction.operation, instruction.span
    if not (isinstance(operation, TypeTest | Reshape | Field) or operation is PAYLOAD):
        return None
    for place, operand in enumerate(instruction.operands):
        if _chooses_data(operand):
            return _in_each_branch(instruction, place, builder)
    subject = instruction.operands[0]
    if isinstance(operation, TypeTest):
        return _tested(operation.test, subject, span, builder)
    if isinstance(operation, Reshape):
        return _reshaped(operation, instruction.operands, span, builder)
    if isinstance(subject.operation, Tagging):
        inside = subject.operands[0]
        return inside if operation is PAYLOAD else builder.emit(operation, span, inside)
    if operation is PAYLOAD and isinstance(subject.operation, Constant | Build):
        return builder.constant(None, span)  # it has no tag, so nothing comes this way
    if isinstance(operation, Field) and isinstance(subject.operation, Reshape):
        return _read_through(operation, subject, span, builder)
    return None


def _is_data(value: Instruction) -> bool:
    operation = value.operation
    is_tag = isinstance(operation, Constant) and isinstance(operation.value, Wrapped)
    return is_tag or isinstance(operation, Build | Tagging) or _chooses_data(value)


def _chooses_data(value: Instruction) -> bool:
    return (
        value.operation is Control.BRANCH
        and not any(any(islice(each.walk(), _LARGEST_BRANCH, None)) for each in value.blocks)
        and any(each.result in each.instructions and _is_data(each.result) for each in value.blocks)
    )


def _in_each_branch(instruction: Instruction, place: int, builder: Builder) -> Instruction:
    branch, span = instruction.operands[place], instruction.span

    def again(block: Block) -> Instruction:
        operands = list(instruction.operands)
        operands[place] = builder.splice(block)
        return builder.emit(instruction.operation, span, *operands)

    blocks = [builder.block(span, 0, partial(again, each)) for each in branch.blocks]
    return builder.emit(Control.BRANCH, span, *branch.operands, blocks=blocks)


def _tested(test: Type, subject: Instruction, span: Span, builder: Builder) -> Instruction | None:
    if test is UNKNOWN:
        return builder.constant(True, span)
    made = subject.operation
    if not isinstance(made, Tagging | Build) or made == Build("list"):
        return None

    def holds(pairs: Sequence[tuple[Instruction, Type]]) -> Instruction:
        tests = [partial(builder.emit, TypeTest.of(each), span, part) for part, each in pairs]
        return _connected(tests, True, span, builder)

    choices = [partial(holds, pairs) for pairs in _choices(test, made, subject.operands)]
    return _connected(choices, False, span, builder)


def _choices(
    test: Type, made: Tagging | Build, parts: Sequence[Instruction]
) -> Iterator[list[tuple[Instruction, Type]]]:
    """For each case of the test that has the value's form, what it asks of the parts."""
    for case in cases(test):
        match case, made:
            case Opaque(), Tagging() if admits(case.tag, made.tag):
                yield [(parts[0], case.inner)]
            case TupleType(), Build("tuple") if len(case.parts) == len(parts):
                yield list(zip(parts, case.parts, strict=True))
            case StructType(), Build("struct", names):
                has_all = all(name in names for name in case.fields if case.has(name))
                if has_all and (case.open or case.fields.keys() >= set(names)):
                    yield list(zip(parts, map(case.if_present, names), strict=True))


def _connected(
    tests: Sequence[Callable[[], Instruction]], needs_all: bool, span: Span, builder: Builder
) -> Instruction:
    if len(tests) < 2:
        return tests[0]() if tests else builder.constant(needs_all, span)
    first, middle = partial(_connected, span=span, builder=builder), len(tests) // 2
    outcome = first(tests[:middle], needs_all)
    blocks = [
        builder.block(span, 0, lambda: first(tests[middle:], needs_all)),
        builder.block(span, 0, lambda: builder.constant(not needs_all, span)),
    ]
    return builder.emit(Control.BRANCH, span, outcome, blocks=blocks[:: 1 if needs_all else -1])


def _fields(value: Instruction) -> dict[str, Instruction] | None:
    match value.operation:
        case Build("struct", names):
            return dict(zip(names, value.operands, strict=True))
    return None


def _reshaped(
    operation: Reshape, operands: Sequence[Instruction], span: Span, builder: Builder
) -> Instruction | None:
    method, names = operation.reshaping
    left, right = _fields(operands[0]), _fields(operands[-1])
    if left is None or right is None:
        return None
    fields = {name: part for name, part in (left | right).items() if name not in names}
    for name in left if method is Method.MERGE_DEEP else ():
        if name not in right:
            continue
        if _fields(left[name]) is not None and _fields(right[name]) is not None:
            fields[name] = builder.emit(operation, span, left[name], right[name])
        elif not any(map(_is_no_struct, (left[name], right[name]))):
            return None
    return builder.emit(Build("struct", tuple(fields)), span, *fields.values())


def _is_no_struct(value: Instruction) -> bool:
    operation = value.operation
    if isinstance(operation, Constant):
        return isinstance(operation.value, Scalar)
    return isinstance(operation, Tagging) or operation in (Build("tuple"), Build("list"))


def _read_through(
    field: Field, reshaped: Instruction, span: Span, builder: Builder
) -> Instruction | None:
    """`(..p, x: 1).name` is `p.name`."""
    assert isinstance(reshaped.operation, Reshape)
    (method, names), (left, *right) = reshaped.operation.reshaping, reshaped.operands
    added = _fields(right[0]) if right else {}
    if added is None or method is Method.MERGE_DEEP or field.name in (*names, *FIELDS):
        return None
    if field.name in added:
        return added[field.name]
    return builder.emit(field, span, left) if field.urls else None
