"""The arguments of a call: which parameter each is for, and in which order they are checked."""

from collections.abc import Callable

from compiler.check import call_errors
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.resolve import hir
from compiler.types.kinds import ClosureType, Hole, StructType, Type


def turn_of(argument: hir.Node) -> int:
    """A dict learns its key type from the parameter, and a closure from all other arguments too."""
    return {hir.Dict: 1, hir.Closure: 2}.get(type(argument), 0)


def is_simple(type_: Type | None) -> bool:
    """Equal structs may differ in the order of their fields, and equal closures in their labels."""
    if isinstance(type_, StructType | ClosureType | Hole | None):
        return False
    return all(map(is_simple, type_.parts))


def spelling_of(type_: Type) -> str | None:
    """It tells apart what is equal but not simple."""
    return None if isinstance(type_, Hole) or is_simple(type_) else str(type_)


def role_of(is_operator: bool, signature: ClosureType, name: str) -> Callable[[int], str]:
    def role(number: int) -> str:
        if is_operator:
            return f"an operand of {name}"
        if len(signature.parameters) == 1:
            return f"the argument of {name}"
        label = f"`{signature.labels[number]}`" if signature.labels else str(number + 1)
        return f"argument {label} of {name}"

    return role


def positions_in(
    node: hir.Apply | hir.Call, signature: ClosureType, name: str
) -> list[int] | Diagnostic:
    """For each parameter, its argument. Those without a label fill the free places in order."""
    if len(node.arguments) != len(signature.parameters):
        return call_errors.argument_count(node.span, name, [signature], len(node.arguments))
    taken: dict[int, int] = {}
    for position, argument in enumerate(node.arguments):
        if not (label := argument.label):
            continue
        if label.text not in signature.labels:
            return call_errors.unknown_label(label, name, signature.labels)
        if (first := taken.setdefault(signature.labels.index(label.text), position)) != position:
            return call_errors.repeated_label(label, node.arguments[first].value.span)
    free = (position for position, each in enumerate(node.arguments) if not each.label)
    return [
        taken[number] if number in taken else next(free) for number in range(len(node.arguments))
    ]
