"""A column of a result, read as numbers to draw or as a key to group by."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from compiler.values.equality import key_of
from compiler.values.kinds import Number, Value, Wrapped
from compiler.values.numbers import EXACT
from studio.engine.spans import Integers

Floats: TypeAlias = NDArray[np.float64]

_LARGEST_PLAIN = 1e150
"""Far enough inside a float's range for sums and products."""


@dataclass(frozen=True, eq=False)
class Numbers:
    """Each is about `mantissa * 10 ** exponent`, since a float alone cannot hold them all."""

    mantissa: Floats
    """NaN for null."""
    exponent: Integers
    """Zero for a number of an ordinary size."""

    def take(self, places: Integers | slice) -> "Numbers":
        return Numbers(self.mantissa[places], self.exponent[places])

    def sizes(self) -> Floats:
        """Natural logarithms of the distance from zero. Null counts as zero."""
        with np.errstate(divide="ignore"):
            sizes = np.log(np.abs(self.mantissa)) + self.exponent * math.log(10)
        return np.where(np.isnan(sizes), -np.inf, sizes)

    def in_units_of(self, exponent: int) -> Floats:
        """The exponent is at least that of each number but zero."""
        return self.mantissa * 10.0 ** np.minimum(self.exponent - exponent, 0)


def number_in(cell: Value) -> Number | None:
    """The number itself, or the one that a newtype wraps."""
    inner = cell.value if isinstance(cell, Wrapped) else cell
    return inner if isinstance(inner, Number) and not isinstance(inner, bool) else None


def may_be_measured(cell: Value) -> bool:
    """Whether it is a number or a gap."""
    is_gap = (cell.value if isinstance(cell, Wrapped) else cell) is None
    return is_gap or number_in(cell) is not None


def read_numbers(cells: Sequence[Value]) -> Numbers | None:
    """None unless there is a number, and all else is null or a number of the same unit."""
    mantissas, exponents, units = [], np.zeros(len(cells), np.int64), set()
    for place, cell in enumerate(cells):
        if (number := number_in(cell)) is not None:
            units.add(cell.tag if isinstance(cell, Wrapped) else None)
            mantissa, exponent = _split(number)
            mantissas.append(mantissa)
            if exponent:
                exponents[place] = exponent
        elif may_be_measured(cell):
            mantissas.append(math.nan)
        else:
            return None
    return Numbers(np.array(mantissas), exponents) if len(units) == 1 else None


def _split(number: Number) -> tuple[float, int]:
    if isinstance(number, int):
        if abs(number) < _LARGEST_PLAIN:
            return float(number), 0
        exponent, fraction = divmod(math.log10(abs(number)), 1)
        return 10**fraction * (1 if number > 0 else -1), int(exponent)
    if 1 / _LARGEST_PLAIN < abs(rough := float(number)) < _LARGEST_PLAIN or not number:
        return rough, 0
    return float(number.scaleb(-number.adjusted(), EXACT)), number.adjusted()


def identity_of(cell: Value) -> Hashable:
    """Equal for cells that are equal in HashQL. Numbers need no slower key than themselves."""
    if isinstance(cell, Number) and not isinstance(cell, bool):
        return cell
    return key_of(cell)


def read_key(cells: Sequence[Value]) -> Integers:
    """Numbers the distinct cells, in the order in which they first come."""
    codes: dict[Hashable, int] = {}
    return np.array([codes.setdefault(identity_of(cell), len(codes)) for cell in cells], np.int64)
