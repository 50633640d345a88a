"""The declared attributes of GraphML and GEXF, and the values that their text spells."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from compiler.diagnostics.wording import shortened
from compiler.temporal.intervals import ALWAYS, Interval
from compiler.values.kinds import Json
from compiler.values.numbers import MAX_STORED_DIGITS, parse_number
from studio.formats.networks.network import Network, Value

NUMERAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
INFINITY = re.compile(r"[+-]?inf(inity)?", re.IGNORECASE)
_NUMBER_TYPES = frozenset(
    {"byte", "short", "int", "integer", "long", "biginteger", "float", "double", "bigdecimal"}
)
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_MEMBER = re.compile(r"""\s*(?:"((?:\\.|[^"\\])*)"\s*|'((?:\\.|[^'\\])*)'\s*|([^,]+))(?:,|$)""")


class Attribute(NamedTuple):
    name: str
    type: str = "string"
    """As declared, in lower case. One that is not known is text."""

    def read(
        self, text: str, line: int, network: Network, during: Interval = ALWAYS
    ) -> Iterable[Value]:
        """Its value, or none if that is absent or has been complained of."""
        try:
            content = _content(text, self.type)
        except ValueError as error:
            network.complain(line, f"{error}, but is declared as `{self.type}`", self.name)
            return ()
        return () if content is None else (Value(self.name, content, during),)


def _content(text: str, declared: str) -> Json:
    if declared.startswith("list"):
        return [_content(member, declared.removeprefix("list")) for member in _members(text)]
    if declared not in _NUMBER_TYPES and declared != "boolean":
        return text
    text = text.strip()
    if text.lower() in ("", "nan", "null"):  # how igraph and Gephi write a missing value
        return None
    if declared == "boolean":
        if text.lower() in _BOOLEANS:
            return _BOOLEANS[text.lower()]
        raise ValueError(f"`{shortened(text)}` is neither true nor false")
    if INFINITY.fullmatch(text):
        return text  # JSON has no such number
    number = parse_number(text, MAX_STORED_DIGITS) if NUMERAL.fullmatch(text) else None
    if number is None:
        raise ValueError(f"`{shortened(text)}` is not a number that can be stored")
    return number


def _members(text: str) -> list[str]:
    """GEXF 1.3 writes `[a, "b, c"]`. Before that, any of three marks could part the members."""
    text = text.strip()
    if text.startswith("[") and text.endswith("]"):
        return [
            bare.strip() if bare else re.sub(r"\\(.)", r"\1", double or single)
            for double, single, bare in _MEMBER.findall(text[1:-1].strip())
        ]
    separator = next((mark for mark in "|;" if mark in text), ",")
    return [member.strip() for member in text.split(separator)] if text else []
