"""Every library function, by path."""

from compiler.stdlib import arithmetic, comparison, graph, logic, option
from compiler.stdlib.function import Function

FUNCTIONS: dict[tuple[str, ...], Function] = {
    (*function.module, name): function
    for module in (arithmetic, comparison, graph, logic, option)
    for function in module.FUNCTIONS
    for name in (function.name, function.symbol)
    if name
}

PRELUDE: dict[str, Function] = {"exists": graph.EXISTS}
"""Functions that need no path."""
