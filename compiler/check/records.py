"""`(..a, b: 1)`, `merge`, `merge_deep` and `without`."""

from compiler.check import case_errors
from compiler.check.context import Context
from compiler.diagnostics.source import Span
from compiler.resolve import hir
from compiler.types.cases import cases
from compiler.types.inference.classes import Selection
from compiler.types.kinds import UNKNOWN, Hole, Type
from compiler.types.records import ANY_STRUCT, Reshaped, as_struct
from compiler.types.substitution import solved
from compiler.types.subtyping import is_empty


def reshape(node: hir.Reshape, context: Context) -> Type:
    types = tuple([solved(context.infer(each, UNKNOWN)) for each in node.operands])
    for operand, type_ in zip(node.operands, types, strict=True):
        _require_fields(type_, operand.span, None, context)
    return context.deferred.reshaped(node.reshaping, types, node.span)


def _require_fields(type_: Type, operand: Span, source: Span | None, context: Context) -> None:
    def watch(hole: Hole) -> None:
        def resolve(arrival: Type) -> None:
            origin = context.inference.origin_of(hole, arrival)
            _require_fields(arrival, operand, origin.span if origin else source, context)

        context.inference.watch(hole, Selection(operand, resolve, ANY_STRUCT))

    for case in cases(type_):
        if isinstance(case, Hole):
            watch(case)
        elif not (isinstance(case, Reshaped) or as_struct(case) or is_empty(case)):
            context.fail(case_errors.not_a_struct(operand, case, source))
