"""The paths that keywords, punctuation and operators stand for."""

from enum import IntEnum, auto

from compiler.diagnostics.source import Span
from compiler.syntax import ast

BINDERS = frozenset({"let", "rec", "type", "newtype", "use"})
"""The special forms whose last argument is the rest of the program."""
ANY_TAG = "*"
"""The name in `#_`. An underscore would be a type to infer."""


class Precedence(IntEnum):
    """From the loosest to the tightest."""

    BRACKETED = -1
    """A form that would take a comma after it for its own."""
    OPEN = 0
    """A form that runs as far to the right as it can: `if`, a closure, a declaration."""
    PIPE = auto()
    OR = auto()
    AND = auto()
    COMPARISON = auto()
    FALLBACK = auto()
    BIT_OR = auto()
    BIT_XOR = auto()
    BIT_AND = auto()
    SHIFT = auto()
    SUM = auto()
    PRODUCT = auto()
    AS = auto()
    PREFIX = auto()
    POWER = auto()
    POSTFIX = auto()


_OPERATORS = (
    ("bool", Precedence.OR, "||"),
    ("bool", Precedence.AND, "&&"),
    ("cmp", Precedence.COMPARISON, "== != < <= > >="),
    ("option", Precedence.FALLBACK, "??"),
    ("bits", Precedence.BIT_OR, "|"),
    ("bits", Precedence.BIT_XOR, "^"),
    ("bits", Precedence.BIT_AND, "&"),
    ("bits", Precedence.SHIFT, "<< >>"),
    ("math", Precedence.SUM, "+ -"),
    ("math", Precedence.PRODUCT, "* / %"),
    ("math", Precedence.POWER, "**"),
)
INFIX = {symbol: level for _, level, symbols in _OPERATORS for symbol in symbols.split()}
PREFIX = {"!": "!", "~": "~", "-": "negate"}
"""The name that each prefix operator calls."""

_WORDS = ("if", "case", "is", "as", "fn", "input")
_MARKS = (".", "?.", "[]", "#", "..", "?", "<-")

PATHS: dict[str, tuple[str, ...]] = {
    **{
        symbol: ("core", module, symbol)
        for module, _, symbols in _OPERATORS
        for symbol in symbols.split()
    },
    "!": ("core", "bool", "!"),
    "~": ("core", "bits", "~"),
    "negate": ("core", "math", "negate"),
    **{name: ("kernel", "special_form", name) for name in (*BINDERS, *_WORDS, *_MARKS)},
    **{name: ("kernel", "type", name) for name in ("Union", "Intersection", "Closure")},
}
"""The syntax calls these by their whole paths, so no binding changes what a keyword means."""


def call(
    name: str,
    span: Span,
    *arguments: ast.Expression,
    at: Span | None = None,
    style: ast.Style = ast.Style.PLAIN,
) -> ast.Call:
    """A call of the form or operator `name`, whose own text is `at`."""
    return ast.Call(span, ast.Path(at or span, PATHS[name], True), arguments, style)


def intersection_of_unions(unions: list[list[ast.Expression]]) -> ast.Expression:
    """`A | B & C` is `[[A, B], [C]]`, since among types `|` binds tighter."""

    def combined(name: str, members: list[ast.Expression]) -> ast.Expression:
        span = members[0].span.to(members[-1].span)
        return members[0] if len(members) == 1 else call(name, span, *members)

    return combined("Intersection", [combined("Union", members) for members in unions])


def is_spelt_as_binder(node: ast.Part) -> bool:
    return (
        isinstance(node, ast.Call)
        and isinstance(node.callee, ast.Path)
        and node.callee.segments[-1] in BINDERS
        and len(node.arguments) > 2
    )


def is_count(callee: ast.Part) -> bool:
    return isinstance(callee, ast.Path) and callee.segments[-1] == "count"
