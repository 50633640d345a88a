"""What both printers need to know: which calls are forms, and the text of literals and types."""

import json
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import starmap

from compiler.syntax import ast, forms
from compiler.values.kinds import Scalar
from compiler.values.numbers import to_decimal

_BY_PATH = {path: name for name, path in forms.PATHS.items()}
_ONLY_BY_PATH = ("negate", "Union", "Intersection", "Closure")
_CONNECTIVES = {"Union": "|", "Intersection": "&", "|": "|", "&": "&"}
_INVISIBLE = re.compile("[\x7f-\xa0\u2028\u2029\ufeff]")


class UnspellableError(Exception):
    """The node has no place in the form that is being tried."""


class Spelling:
    def __init__(self, root: ast.Expression) -> None:
        self._rebound = {name for node in ast.walk(root) for name in _possibly_bound(node)}

    def form(self, node: ast.Part) -> str | None:
        """The keyword or operator that `node` is certain to be a plain call of."""
        if not isinstance(node, ast.Call) or not isinstance(callee := node.callee, ast.Path):
            return None
        if callee.arguments or any(isinstance(each, ast.Labelled) for each in node.arguments):
            return None
        if callee.rooted:
            return _BY_PATH.get(callee.segments)
        name = str(callee)
        return name if name in forms.PATHS and self.is_unbound(name) else None

    def is_unbound(self, name: str) -> bool:
        """Whether the short name means what it does in the prelude, all through the text."""
        return name not in self._rebound and name not in _ONLY_BY_PATH

    def type(self, node: ast.Part, spell: Callable[[str], str]) -> str:
        """Both syntaxes write a type alike, but for the names."""

        def member(part: ast.Part) -> str:
            is_compound = isinstance(part, ast.Call) and self.form(part) not in ("#", "<-")
            return f"({self.type(part, spell)})" if is_compound else self.type(part, spell)

        def field(name: ast.Name, part: ast.Part) -> str:
            if isinstance(part, ast.Call) and self.form(part) == "?" and len(part.arguments) == 1:
                return f"{spell(name.text)}?: {self.type(part.arguments[0], spell)}"
            return f"{spell(name.text)}: {self.type(part, spell)}"

        match node:
            case ast.Underscore():
                return "_"
            case ast.Constraint():
                return f"{spell(node.name.text)}: {self.type(node.bound, spell)}"
            case ast.Path():
                return self.path(node, spell)
            case ast.Tuple(elements=elements):
                texts = ", ".join(self.type(element, spell) for element in elements)
                return f"({texts}{',' * (len(elements) == 1)})"
            case ast.Record(fields=fields):
                return f"{'#' * node.open}({', '.join(starmap(field, fields)) or ':'})"
            case ast.Call(arguments=[tag, *payload]) if self.form(node) == "#" and not payload[1:]:
                inside = "".join(self.type(each, spell) for each in payload)
                is_bare = not payload or has_own_brackets(payload[0])
                return tag_name(tag, spell) + (inside if is_bare else f"({inside})")
            case ast.Call(arguments=[_, ast.Tuple(), _]) if self.form(node) == "<-":
                shape, names, relation = (self.type(each, spell) for each in node.arguments)
                return f"{{{shape} for {names}: {relation}}}"
            case ast.Call(arguments=[*parameters, result]) if self.form(node) == "Closure":
                texts = ", ".join(self.type(parameter, spell) for parameter in parameters)
                return f"fn({texts}) -> {self.type(result, spell)}"
            case ast.Call(arguments=[_, _, *_]) if (form := self.form(node)) in _CONNECTIVES:
                return f" {_CONNECTIVES[str(form)]} ".join(map(member, node.arguments))
        raise UnspellableError

    def path(self, path: ast.Path, spell: Callable[[str], str], opening: str = "<") -> str:
        text = "::" * path.rooted + "::".join(map(spell, path.segments))
        arguments = ", ".join(self.type(argument, spell) for argument in path.arguments)
        return f"{text}{opening}{arguments}>" if arguments else text


def _possibly_bound(node: ast.Part) -> Iterator[str]:
    """A form can be called under another name, so any long call may be a declaration."""
    if isinstance(node, ast.Match):
        for chain in node.chains:
            yield from (element.variable.text for element in chain.elements if element.variable)
    if not isinstance(node, ast.Call) or len(node.arguments) < 3:
        return
    candidates: list[ast.Part] = [node.arguments[0]]
    if isinstance(node.callee, ast.Path) and node.callee.segments[-1] == "case":
        parts = [part for pattern in node.arguments[1::2] for part in ast.walk(pattern)]
        callees = [each.callee for each in parts if isinstance(each, ast.Call)]
        candidates += [each for each in parts if each not in callees]
    for listing in node.arguments[:2]:
        if isinstance(listing, ast.Path | ast.Record | ast.Tuple):
            candidates += ast.children(listing)
        if isinstance(listing, ast.Record):
            yield from (name.text for name, _ in listing.fields)
    for candidate in candidates:
        if isinstance(candidate, ast.Constraint):
            yield candidate.name.text
        elif isinstance(candidate, ast.Path) and len(candidate.segments) == 1:
            yield candidate.segments[0]


def positional(call: ast.Call) -> list[ast.Expression]:
    return [each for each in call.arguments if not isinstance(each, ast.Labelled)]


def tag_name(node: ast.Part, spell: Callable[[str], str]) -> str:
    if name := ast.as_name(node):
        return "#_" if name.text == forms.ANY_TAG else f"#{spell(name.text)}"
    raise UnspellableError


def has_own_brackets(payload: ast.Part) -> bool:
    """Then a tag needs no further pair around it."""
    return isinstance(payload, ast.Tuple) or (isinstance(payload, ast.Record) and not payload.open)


def is_position(node: ast.Part) -> bool:
    """Whether it can follow a dot, as the position in a tuple does."""
    return isinstance(node, ast.Literal) and type(node.value) is int and node.value >= 0


def literal(value: Scalar) -> str:
    if isinstance(value, bool | str | None):
        text = json.dumps(value, ensure_ascii=False)
        return _INVISIBLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
    text = str(to_decimal(value)).lower().replace("+", "")
    # Without a point or an exponent it would be read back as an `Integer`.
    return f"{text}.0" if isinstance(value, Decimal) and text.lstrip("-").isdigit() else text


def chain(node: ast.Chain, spell: Callable[[str], str]) -> str:
    return "".join(each for each in chain_parts(node, spell) if isinstance(each, str))


def chain_parts(node: ast.Chain, spell: Callable[[str], str]) -> Iterator[str | ast.Record]:
    """Its text, with the properties of each new element at their place."""

    def inside(element: ast.Element, is_bare: bool = False) -> Iterator[str | ast.Record]:
        yield (variable := spell(element.variable.text) if element.variable else "")
        if element.type:
            yield f":{' ' * bool(variable)}" * (not is_bare) + spell(element.type.text)
        if isinstance(element, ast.NewElement):
            yield from (f" & {spell(each.text)}" for each in element.others)
            yield element.fields

    if isinstance(node.start, ast.NewElement) and not (node.steps or node.start.variable):
        yield from inside(node.start, is_bare=True)
        return
    yield from ("(", *inside(node.start), ")")
    for step in node.steps:
        yield from (" -[" if step.forward else " <-[", *inside(step.link))
        yield f"]{'->' if step.forward else '-'}{repeat(step.repeat) if step.repeat else ''}"
        yield from (" (", *inside(step.end), ")")


def repeat(node: ast.Repeat) -> str:
    most = "" if node.most is None else node.most
    return f"{{{node.least}}}" if most == node.least else f"{{{node.least},{most}}}"
