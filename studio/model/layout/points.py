"""Points in the plane. Unlike the rest of the layout, this needs no scipy."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from studio.engine.spans import Integers

Points: TypeAlias = NDArray[np.complex128]


def summed(owner: Integers, values: Points, count: int) -> Points:
    return np.bincount(owner, values.real, count) + 1j * np.bincount(owner, values.imag, count)
