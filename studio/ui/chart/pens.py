"""The look of a series."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

from studio.model.theme import Theme

_DASHES: tuple[list[float], ...] = ([], [3, 2], [1, 1])


def series_pen(look: int, theme: Theme, width: float) -> QPen:
    """When the colours run out, they come again with dashes."""
    turn, colour = divmod(look, len(theme.series))
    pen = QPen(QColor(theme.series[colour]), width)
    if dashes := _DASHES[turn % len(_DASHES)]:
        pen.setDashPattern(dashes)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    return pen
