"""SQL under construction. A value can enter it only as a parameter."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import LiteralString, NewType

Fragment = NewType("Fragment", str)
"""Text in which each parameter stands between two marks, as hex digits and the name of its type.

Only the functions here make one. It is plain text because a statement has hundreds of parts.
"""
_MARK = "\0"


@dataclass(frozen=True, slots=True)
class Statement:
    text: str
    """With `$1`, `$2` and so on, each cast to its type."""
    parameters: tuple[str, ...]
    """In PostgreSQL's text form."""
    is_bulk: bool = False
    """Whether it is to run with `BULK_SETTING`."""


BULK_SETTING = "SET LOCAL enable_nestloop = off"


def statement(whole: Fragment, *, is_bulk: bool = False) -> Statement:
    parts, references, values = whole.split(_MARK), dict[str, str](), list[str]()
    for marked in dict.fromkeys(parts[1::2]):
        digits, _, type_name = marked.partition(" ")
        values.append(bytes.fromhex(digits).decode())
        references[marked] = f"${len(values)}::{type_name}"
    parts[1::2] = map(references.__getitem__, parts[1::2])
    return Statement("".join(parts), tuple(values), is_bulk)


def sql(template: LiteralString, *fragments: Fragment) -> Fragment:
    """Fills each `{}` of a template that is written in the source code."""
    return Fragment(template.format(*fragments))


def parameter(text: str, type_name: LiteralString) -> Fragment:
    return Fragment(f"{_MARK}{text.encode().hex()} {type_name}{_MARK}")


def array_parameter(numbers: Iterable[int], type_name: LiteralString) -> Fragment:
    # Unlike `map`, a comprehension lets other threads run during a long list.
    return parameter(f"{{{','.join([str(number) for number in numbers])}}}", type_name + "[]")


def alias(prefix: LiteralString, number: int) -> Fragment:
    return Fragment(f"{prefix}{number:d}")


def joined(separator: LiteralString, fragments: Iterable[Fragment]) -> Fragment:
    return Fragment(separator.join(fragments))
