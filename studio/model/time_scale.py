"""An interval laid along a line of pixels."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

from compiler.temporal.instants import (
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    YEAR,
    Instant,
    from_datetime,
    to_datetime,
)
from compiler.temporal.intervals import Interval
from studio.model.time_words import MONTHS

_TICK_PIXELS = 70
_MONTH = YEAR // 12
_FIXED_STEPS = (
    *(count * unit for unit in (SECOND, MINUTE) for count in (1, 5, 15, 30)),
    *(count * HOUR for count in (1, 3, 6, 12)),
    *(count * DAY for count in (1, 2, 7, 14)),
)
_MONTH_STEPS = (
    1,
    3,
    6,
    *(12 * years for years in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000)),
)


@dataclass(frozen=True, slots=True)
class TimeScale:
    extent: Interval
    """Finite and not empty."""
    pixels: int

    @property
    def per_pixel(self) -> float:
        return (self.extent.end - self.extent.start) / max(self.pixels, 1)

    def pixel(self, instant: Instant) -> float:
        return min(max((instant - self.extent.start) / self.per_pixel, 0), self.pixels)

    def instant(self, pixel: float) -> Instant:
        """The roundest time near a pixel: on a scale of years that is always a whole day."""
        if pixel <= 0 or pixel >= self.pixels:
            return self.extent.start if pixel <= 0 else self.extent.end
        return self.rounded(self.extent.start + round(pixel * self.per_pixel))

    def rounded(self, instant: Instant) -> Instant:
        units = (DAY, HOUR, MINUTE, SECOND, SECOND // 1000)
        unit = next((unit for unit in units if unit <= 4 * self.per_pixel), 1)
        return min(max((instant + unit // 2) // unit * unit, self.extent.start), self.extent.end)

    def ticks(self, least_gap: int = _TICK_PIXELS) -> Iterator[tuple[Instant, str]]:
        start, end = self.extent
        wanted = self.per_pixel * least_gap
        if step := next((step for step in _FIXED_STEPS if step >= wanted), None):
            for instant in range(-(-start // step) * step, end + 1, step):
                moment = to_datetime(instant)
                time = f"{moment:%H:%M}" if step >= MINUTE else f"{moment:%H:%M:%S}"
                day = f"{moment.day} {MONTHS[moment.month - 1][:3]}"
                yield instant, time if instant % DAY else day
            return
        months = next((step for step in _MONTH_STEPS if step * _MONTH >= wanted), _MONTH_STEPS[-1])
        first, last = to_datetime(start).year * 12, to_datetime(end).year * 12 + 11
        for year, month in (
            divmod(count, 12) for count in range(-(-first // months) * months, last + 1, months)
        ):
            instant = from_datetime(datetime(year, month + 1, 1, tzinfo=UTC))
            if start <= instant <= end:
                yield instant, MONTHS[month][:3] if month else str(year)
