"""A crowded figure as pixels. From one frame to the next, only the links that differ are drawn."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib import import_module
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

from studio.model.scene.figure import Dots, Figure, packed

_FAINTEST_HALF = 1.5
_TONES_PER_DOUBLING = 4
_HELPER = ThreadPoolExecutor(1, "compose")
"""It takes the lower part of each picture."""


def load_raster() -> ModuleType:
    return import_module("studio.model.scene.raster")


class Density:
    """For one layout and one viewport. `ratio` is the device's pixels for one of the page's."""

    def __init__(self, figure: Figure, ratio: float) -> None:
        self.viewport, self.ratio, self._curves = figure.viewport, ratio, figure.frame.scene.curves
        size = self.viewport.size * ratio
        shape = math.ceil(size.imag), math.ceil(size.real / 8) * 8
        self._sums = np.zeros((*shape, 4), np.int32)
        self._stale = np.zeros(shape, np.uint8)
        self._links = np.empty(shape, np.uint32)
        self.pixels: NDArray[np.uint32] = np.empty(shape, np.uint32)
        self._drawn = np.zeros(len(self._curves.anchors), np.int64)
        self._weight, self._tone = 0, (0.0, 0)

    def suits(self, figure: Figure, ratio: float) -> bool:
        is_same_layout = figure.frame.scene.curves is self._curves
        return is_same_layout and (figure.viewport, ratio) == (self.viewport, self.ratio)

    def cost(self, figure: Figure) -> float:
        """About how many pixels the lines have that `draw` would add or take away."""
        differing = np.flatnonzero(figure.link_colours != self._drawn)
        every = len(differing) // 100 + 1
        left, top, right, bottom = self._curves.boxes[:, differing[::every]] * self.viewport.scale
        lengths = np.minimum(np.maximum(right - left, bottom - top), abs(self.viewport.size))
        return float((lengths + 30).sum()) * every * self.ratio

    def draw(self, figure: Figure) -> "Density":
        wanted = figure.link_colours
        differing = np.flatnonzero(wanted != self._drawn)
        owners, starts, ends = figure.lines(differing, fitted=False)
        lines = starts * self.ratio, ends * self.ratio
        for colours, sign in ((self._drawn[owners], -1), (wanted[owners], 1)):
            self._weight += load_raster().add_lines(
                self._sums.ravel(), self._stale, *lines, colours, sign
            )
        self._drawn = wanted
        if (tone := (self._half_weight(), packed(figure.theme.base))) != self._tone:
            self._tone, self._stale[:] = tone, 1
        dots = Dots(*map(np.concatenate, zip(*figure.dots(), strict=True)))
        # Each thread gets about as many dots as the other.
        heights = dots.centres.imag[:: len(dots.centres) // 100 + 1] * self.ratio
        middle = int(np.clip(heights.sum() / max(len(heights), 1), 0, len(self.pixels)))
        upper, lower = self._band(0, middle, dots), self._band(middle, len(self.pixels), dots)
        helping = _HELPER.submit(lower)
        upper()
        helping.result()
        return self

    def _band(self, top: int, bottom: int, dots: Dots) -> Callable[[], None]:
        rows = slice(top, bottom)
        planes = (plane[rows].ravel() for plane in (self._sums, self._stale, self._links))
        placed = dots.centres * self.ratio - 1j * top, dots.radii * self.ratio, *dots[2:]
        return partial(load_raster().compose, *planes, *self._tone, self.pixels[rows], *placed)

    def _half_weight(self) -> float:
        """It follows the mean weight in steps, since each change shades every pixel again."""
        low, high = self._curves.bounds
        extent, page = (high - low) * self.viewport.scale, self.viewport.size
        area = min(extent.real + 1, page.real) * min(extent.imag + 1, page.imag) * self.ratio**2
        half = max(8 * self._weight / area, _FAINTEST_HALF * load_raster().FULL)
        return float(2 ** (round(math.log2(half) * _TONES_PER_DOUBLING) / _TONES_PER_DOUBLING))
