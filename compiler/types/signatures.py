"""The type of a library function, and its application to arguments."""

from collections.abc import Sequence
from dataclasses import dataclass

from compiler.types.kinds import NEVER, Generic, GraphType, Type, Union
from compiler.types.lattice import is_subtype, join, members


@dataclass(frozen=True, slots=True)
class Signature:
    parameters: tuple[Type, ...]
    result: Type

    def apply(self, arguments: Sequence[Type]) -> Type | int:
        """The result's type, or the position of the first argument that does not fit."""
        solution: dict[Generic, Type] = {}
        for position, pair in enumerate(zip(arguments, self.parameters, strict=True)):
            if not _constrain(*pair, solution):
                return position
        return join(
            *(
                solution.get(member, NEVER) if isinstance(member, Generic) else member
                for member in members(self.result)
            )
        )

    def expected(self, position: int) -> Type:
        parameter = self.parameters[position]
        return parameter.bound if isinstance(parameter, Generic) else parameter


def _constrain(argument: Type, parameter: Type, solution: dict[Generic, Type]) -> bool:
    """Raises the lower bounds in `solution` just enough for `argument <: parameter`."""
    match argument, parameter:
        case _ if is_subtype(argument, parameter):
            return True
        case Union(), _:
            return all(_constrain(member, parameter, solution) for member in argument.members)
        case _, Generic():
            solution[parameter] = join(solution.get(parameter, NEVER), argument)
            return is_subtype(argument, parameter.bound)
        case _, Union():
            return any(_constrain(argument, member, solution) for member in parameter.members)
        case GraphType(), GraphType():
            return _constrain(argument.element, parameter.element, solution)
    return False
