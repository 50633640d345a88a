"""Curves between boxes that stand in columns."""

import math
from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

_HEAD, _SWING = 9, 24


def curve_between(
    start: QRectF, end: QRectF, boxes: Iterable[QRectF], shift: float = 0
) -> QPainterPath:
    """It keeps to the gaps between the columns. `shift` parts it from one that runs back."""
    left_to_right, right_to_left = start.right() < end.left(), end.right() < start.left()
    x, is_down = (start.center().x() + end.center().x()) / 2 + shift, start.top() < end.top()
    upper, lower = (start, end) if is_down else (end, start)
    way = QRectF(x - 1, upper.bottom() + 1, 2, lower.top() - upper.bottom() - 2)
    if not (left_to_right or right_to_left or any(map(way.intersects, boxes))):
        path = QPainterPath(QPointF(x, start.bottom() if is_down else start.top()))
        path.lineTo(x, end.top() if is_down else end.bottom())
        return path
    first = QPointF(start.right() if left_to_right else start.left(), start.center().y() + shift)
    last = QPointF(end.right() if right_to_left else end.left(), end.center().y() + shift)
    beside = min(first.x(), last.x()) - _SWING
    bend = (first.x() + last.x()) / 2 if left_to_right or right_to_left else beside
    path = QPainterPath(first)
    path.cubicTo(QPointF(bend, first.y()), QPointF(bend, last.y()), last)
    return path


def head_of(path: QPainterPath) -> QPolygonF:
    tip = path.pointAtPercent(1)
    back = path.pointAtPercent(path.percentAtLength(max(path.length() - _HEAD, 0))) - tip
    angle = math.atan2(back.y(), back.x())
    wings = (QPointF(math.cos(angle + turn), math.sin(angle + turn)) for turn in (-0.45, 0.45))
    return QPolygonF([tip, *(tip + wing * _HEAD for wing in wings)])
