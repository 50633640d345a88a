"""A chart's names and numbers as text."""

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from functools import lru_cache

from compiler.diagnostics.wording import printable
from compiler.values.display import display
from compiler.values.kinds import Number, Value
from compiler.values.numbers import EXACT, to_decimal

_LONGEST_NAME = 200
_MOST_DIGITS = 10
_ROUGH = Context(prec=5, Emax=MAX_EMAX, Emin=MIN_EMIN)


def column_title(name: str) -> str:
    """A tuple's columns have only their positions for names."""
    return f"column {name}" if name.isdigit() else printable(name)


def group_title(key: Sequence[Value]) -> str:
    text = ", ".join(display(cell) or '""' for cell in key)
    return printable(text[:_LONGEST_NAME]).replace("\n", " ") + "…" * (len(text) > _LONGEST_NAME)


@lru_cache(maxsize=256)  # the legend asks in each frame, and a number may have a million digits
def brief(number: Number) -> str:
    """Short enough for an axis or a legend. What is rounded says so."""
    exact = to_decimal(number)
    if exact == Context(prec=_MOST_DIGITS, Emax=MAX_EMAX, Emin=MIN_EMIN).plus(exact):
        return _spelt(exact)
    return f"≈{_spelt(_ROUGH.plus(exact))}"


def _spelt(number: Decimal) -> str:
    plain = EXACT.plus(number).normalize(EXACT)
    return format(plain, ",f" if -5 <= plain.adjusted() < _MOST_DIGITS else "e").replace("+", "")
