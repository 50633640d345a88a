"""A chart's vertical axis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import count

import numpy as np

from compiler.values.numbers import EXACT
from studio.model.chart.columns import Floats, Numbers

_NARROW = 1 / 6
"""Numbers that differ by less than this share of their size would look flat beside zero."""
_FLAT = 1e-6
"""Below this share, the ticks would need too many digits."""


@dataclass(frozen=True)
class ValueScale:
    """It runs from one round tick to another."""

    multiples: range
    """Of the step."""
    step: Decimal
    exponent: int
    """The step counts units of ten to this power."""

    @classmethod
    def covering(cls, series: Sequence[Numbers], most_steps: int) -> "ValueScale":
        exponents = (each.exponent[np.abs(each.mantissa) > 0] for each in series)
        exponent = max((int(each.max()) for each in exponents if len(each)), default=0)
        values = np.concatenate([np.empty(0), *(each.in_units_of(exponent) for each in series)])
        values = values[~np.isnan(values)]
        low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
        if not _FLAT < (high - low) / (max(high, -low) or 1) < _NARROW:
            low, high = min(low, 0), max(high, 0)
        if low == high:
            high = 1
        most_steps = max(most_steps, 2)  # one may not reach both sides of zero
        power = math.floor(math.log10((high - low) / most_steps))
        if exponent == 0 and (values == np.floor(values)).all():
            power = max(power, 0)  # there are no half seats
        steps = (Decimal(digit).scaleb(each) for each in count(power) for digit in (1, 2, 5))
        scales = (cls(_multiples(low, high, float(step)), step, exponent) for step in steps)
        return next(scale for scale in scales if len(scale.multiples) - 1 <= most_steps)

    def shares(self, numbers: Numbers) -> Floats:
        """How far up each is, from 0 to 1. Null is NaN."""
        steps = numbers.in_units_of(self.exponent) / float(self.step)
        return (steps - self.multiples.start) / (len(self.multiples) - 1)

    def ticks(self) -> list[tuple[float, Decimal]]:
        """Each one's share, and its value."""
        return [
            (place / (len(self.multiples) - 1), (multiple * self.step).scaleb(self.exponent, EXACT))
            for place, multiple in enumerate(self.multiples)
        ]


def _multiples(low: float, high: float, step: float) -> range:
    # In floats, 0.3 is a little more or less than three steps of 0.1.
    return range(math.floor(round(low / step, 7)), math.ceil(round(high / step, 7)) + 1)
