"""Compiled loops over pixels. Importing this takes a second or more, so only a crowd does."""

import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from studio.engine.spans import Integers
from studio.model.layout.points import Points

FULL = 16
"""The weight of a line that covers a whole pixel."""
_DARKEST = 0.9


def _compiled(signature: str) -> Callable[[Callable[..., Any]], Any]:
    def decorate(loop: Callable[..., Any]) -> Any:
        try:
            return numba.njit(signature, nogil=True, cache=True, error_model="numpy")(loop)
        except RuntimeError:  # there is nowhere to keep the compiled code
            return numba.njit(signature, nogil=True, error_model="numpy")(loop)

    return decorate


@_compiled("i8(i4[::1], u1[:, ::1], c16[:], c16[:], i8[:], i8)")
def add_lines(
    sums: NDArray[np.int32],
    stale: NDArray[np.uint8],
    starts: Points,
    ends: Points,
    colours: Integers,
    sign: int,
) -> int:
    """Adds red, green, blue and weight to each pixel's four sums, and gives the total weight.

    They are whole numbers, so a `sign` of -1 takes a line away without a trace. A line whose
    colour is 0 is skipped.
    """
    height, width = stale.shape
    marks, total = stale.reshape(-1), 0
    for line in range(len(starts)):
        if not colours[line]:
            continue
        first, last = starts[line], ends[line]
        length, breadth, step, side = width, height, 1, width
        if abs(last.imag - first.imag) > abs(last.real - first.real):
            first, last = complex(first.imag, first.real), complex(last.imag, last.real)
            length, breadth, step, side = height, width, width, 1
        if first.real > last.real:
            first, last = last, first
        low, high = max(first.real, 0.0), min(last.real, length)
        if not high > low:
            continue
        slope = (last.imag - first.imag) / (last.real - first.real)
        if abs(slope) > 1e-9:
            one, other = -first.imag / slope, (breadth - first.imag) / slope
            low = max(low, first.real + min(one, other))
            high = min(high, first.real + max(one, other))
        if not high > low:
            continue
        colour = colours[line]
        red, green, blue = colour >> 16 & 255, colour >> 8 & 255, colour & 255
        for along in range(int(low + 0.5), int(high + 0.5)):
            across = first.imag + slope * (along + 0.5 - first.real) - 0.5
            if not 0 <= across < breadth - 1:
                continue
            cell, share = divmod(int(across * FULL), FULL)
            near = along * step + cell * side
            for pixel, weight in ((near, sign * (FULL - share)), (near + side, sign * share)):
                # An unsigned index spares the test for one that counts from the end.
                at = np.uint64(4 * pixel)
                sums[at] += red * weight
                sums[at + np.uint64(1)] += green * weight
                sums[at + np.uint64(2)] += blue * weight
                sums[at + np.uint64(3)] += weight
                marks[np.uint64(pixel)] = 1
            total += sign * FULL
    return total


@_compiled("void(i4[::1], u1[::1], u4[::1], f4, i8)")
def shade(
    sums: NDArray[np.int32],
    stale: NDArray[np.uint8],
    pixels: NDArray[np.uint32],
    half: float,
    paper: int,
) -> None:
    """A stale pixel gets its lines' mean colour, the more opaque the more they weigh.

    Below the weight `half`, opacity goes by the square root, so that a lone line still shows.
    """
    red, green = np.float32(paper >> 16 & 255), np.float32(paper >> 8 & 255)
    blue, darkest = np.float32(paper & 255), np.float32(_DARKEST)
    # Eight at a time, so that untouched stretches pass quickly.
    words = stale.view(np.uint64)
    for word in range(len(words)):
        if not words[word]:
            continue
        words[word] = 0
        for offset in range(8):
            at = np.uint64(32 * word + 4 * offset)
            weight = np.float32(sums[at + np.uint64(3)])
            share = darkest / np.sqrt((weight + np.float32(1)) * (weight + half))
            bare = np.float32(1) - share * weight
            pixels[np.uint64(8 * word + offset)] = (
                0xFF000000
                | int(np.float32(sums[at]) * share + red * bare) << 16
                | int(np.float32(sums[at + np.uint64(1)]) * share + green * bare) << 8
                | int(np.float32(sums[at + np.uint64(2)]) * share + blue * bare)
            )


@_compiled("void(u4[:, ::1], c16[:], f8[:], i8[:], i8[:])")
def stamp(
    pixels: NDArray[np.uint32],
    centres: Points,
    radii: NDArray[np.float64],
    colours: Integers,
    shapes: Integers,
) -> None:
    """Smooth discs, triangles and diamonds, by the numbers of `Shape`."""
    height, width = pixels.shape
    for dot in range(len(centres)):
        centre, radius, colour, shape = centres[dot], radii[dot], colours[dot], shapes[dot]
        reach, softness = radius * 1.5 if shape else radius, 0.5 / radius
        # The same size for every dot of a radius keeps the branches predictable.
        left, top = math.floor(centre.real - reach), math.floor(centre.imag - reach)
        size = math.ceil(2 * reach) + 1
        for row in range(max(top, 0), min(top + size, height)):
            y = row + 0.5 - centre.imag
            for column in range(max(left, 0), min(left + size, width)):
                at = np.uint64(row), np.uint64(column)
                x = abs(column + 0.5 - centre.real)
                if shape == 0:
                    outside = (x * x + y * y - radius * radius) * softness
                elif shape == 3:
                    outside = (x + abs(y) - 1.3 * radius) * 0.707
                else:
                    down = y if shape == 1 else -y
                    outside = max(0.866 * x - 0.5 * down, down) - 0.75 * radius
                cover, under = min(max(int(128 - 256 * outside), 0), 256), np.int64(pixels[at])
                outer = (colour & 0xFF00FF) * cover + (under & 0xFF00FF) * (256 - cover)
                green = (colour & 0xFF00) * cover + (under & 0xFF00) * (256 - cover)
                pixels[at] = 0xFF000000 | (outer & 0xFF00FF00 | green & 0xFF0000) >> 8


@_compiled("void(i4[::1], u1[::1], u4[::1], f4, i8, u4[:, ::1], c16[:], f8[:], i8[:], i8[:])")
def compose(
    sums: NDArray[np.int32],
    stale: NDArray[np.uint8],
    links: NDArray[np.uint32],
    half: float,
    paper: int,
    pixels: NDArray[np.uint32],
    centres: Points,
    radii: NDArray[np.float64],
    colours: Integers,
    shapes: Integers,
) -> None:
    """The dots above the links. It is one call, so that two threads never wait for each other."""
    shade(sums, stale, links, half, paper)
    flat = pixels.reshape(-1)
    for at in range(len(flat)):
        flat[at] = links[at]
    stamp(pixels, centres, radii, colours, shapes)
