"""A write takes effect only as a part of the result, so one that cannot get there is an error."""

from compiler.check import write_errors as errors
from compiler.check.context import Context
from compiler.resolve import hir
from compiler.resolve.resolver import Resolved
from compiler.stdlib.graph.writes import is_write, leaves
from compiler.types.kinds import ClosureType, Type
from compiler.types.substitution import solved


def check_result(resolved: Resolved, type_: Type, context: Context) -> None:
    typing, result = context.typing, hir.result_of(resolved.root)
    written = [node for node in typing.types if isinstance(node, hir.Write)]
    if context.report.errors or not written or isinstance(result, hir.End):
        return
    parts = list(leaves(solved(type_)))
    typing.writes = any(map(is_write, parts))
    others = [each for each in parts if not is_write(each)]
    own = [node for node in written if node.span.source is result.span.source]
    if others and (typing.writes or own) and not isinstance(others[0], ClosureType):
        context.fail(errors.mixed_result(result, others[0], (own or written)[0]))
    unused = {each.name.span for each in resolved.declared if not each.is_used}
    for variable, scheme in typing.variables.items():
        if variable.span in unused and any(map(is_write, leaves(solved(scheme.type)))):
            context.fail(errors.unused_write(variable))
