"""A series as lines of pixels: at most two for each column, however many pieces it has."""

import numpy as np

from studio.engine.spans import Integers
from studio.model.chart.columns import Floats
from studio.model.time_scale import TimeScale


def step_lines(start: Integers, end: Integers, heights: Floats, scale: TimeScale) -> Floats:
    """Rows of x, y, x, y, for pieces in order. A height of NaN is a gap.

    A piece narrower than a pixel still shows, since an upright line spans all in its column.
    """
    first, last = scale.extent
    seen = ~np.isnan(heights) & (end > first) & (start <= last)
    start, end, heights = start[seen], end[seen], heights[seen]
    left, right = (
        np.round((np.clip(bound, first, last) - first) / scale.per_pixel) for bound in (start, end)
    )
    is_wide = right > left
    levels = np.column_stack([left, heights, right, heights])[is_wide]

    joins = np.flatnonzero((end[:-1] == start[1:]) & (heights[:-1] != heights[1:]))
    columns = np.concatenate([right[joins], right[joins], left[~is_wide]]).astype(np.int64)
    reached = np.concatenate([heights[joins], heights[joins + 1], heights[~is_wide]])
    least, most = (np.full(max(scale.pixels, 1) + 1, each) for each in (np.inf, -np.inf))
    np.minimum.at(least, columns, reached)
    np.maximum.at(most, columns, reached)
    used = np.flatnonzero(least <= most)
    return np.concatenate([levels, np.column_stack([used, least[used], used, most[used]])])
