"""Every group, the largest first, with its value at the playhead. A click hides or draws one."""

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QHeaderView,
    QSizePolicy,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from studio.model.chart.columns import number_in
from studio.model.chart.words import brief
from studio.model.timeline import Timeline
from studio.ui.appearance import Appearance
from studio.ui.chart.pens import series_pen
from studio.ui.text import tooltip

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_PADDING = 6
_SWATCH = 18
_NO_ROW = "–"


class _Groups(QAbstractListModel):
    """Makes a group's text only when it is shown, so that there may be any number of them."""

    def __init__(self, timeline: Timeline) -> None:
        super().__init__()
        self._timeline, self.view = timeline, timeline.chart
        self.view.replaced.connect(self._reset)

    def _reset(self) -> None:
        self.beginResetModel()
        self.endResetModel()

    def group(self, index: _Index) -> int:
        assert self.view.measure
        return int(self.view.measure.ranking[index.row()])

    def value(self, group: int) -> str:
        assert self.view.chart
        for cell in self.view.reading(group, self._timeline.instant(self.view.chart.axis)):
            return "null" if (number := number_in(cell)) is None else brief(number)
        return _NO_ROW

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return self.view.chart.group_count if self.view.chart and not parent.isValid() else 0

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        if role not in (_Role.DisplayRole, _Role.ToolTipRole, _Role.CheckStateRole):
            return None
        group = self.group(index)
        is_drawn = group in self.view.looks
        if role == _Role.CheckStateRole:
            return Qt.CheckState.Checked if is_drawn else Qt.CheckState.Unchecked
        text = f"{self.view.title(group)}: {self.value(group)}"
        advice = f"Click to {'hide' if is_drawn else 'draw'} it."
        return text if role == _Role.DisplayRole else tooltip(f"{text}\n{advice}")


class _Entry(QStyledItemDelegate):
    def __init__(self, groups: _Groups, appearance: Appearance) -> None:
        super().__init__(groups)
        self._groups, self._appearance = groups, appearance

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        theme, view, group = self._appearance.theme, self._groups.view, self._groups.group(index)
        look, value = view.looks.get(group), self._groups.value(group)
        box = QRectF(option.rect).adjusted(_PADDING, 0, -_PADDING, 0)
        middle = round(box.center().y())
        painter.save()
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.fillRect(option.rect, theme.selection)
        elif option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(option.rect, theme.raised)
        if look is None:
            painter.setPen(QPen(QColor(theme.muted), 1))
            painter.drawRect(QRectF(box.left() + _SWATCH / 2 - 4, middle - 4, 8, 8))
        else:
            pen = series_pen(look, theme, 3 if look >= len(theme.series) else 4)
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
            painter.setPen(pen)
            painter.drawLine(round(box.left()), middle, round(box.left()) + _SWATCH, middle)
        box.adjust(_SWATCH + _PADDING, 0, 0, 0)
        metrics, centred = option.fontMetrics, Qt.AlignmentFlag.AlignVCenter
        room = round(box.width()) - metrics.horizontalAdvance(value) - _PADDING
        title = metrics.elidedText(view.title(group), Qt.TextElideMode.ElideRight, room)
        painter.setPen(QColor(theme.muted if look is None else theme.text))
        painter.drawText(box, centred, title)
        painter.drawText(box, centred | Qt.AlignmentFlag.AlignRight, value)
        painter.restore()


class Legend(QTableView):
    """A table, since a list would lay out each of 100,000 rows."""

    def __init__(self, timeline: Timeline, appearance: Appearance) -> None:
        super().__init__(showGrid=False)
        self.setTabKeyNavigation(False)
        self._groups = _Groups(timeline)
        self.setAccessibleName("Series of the chart")
        self.setModel(self._groups)
        self.setItemDelegate(_Entry(self._groups, appearance))
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().hide()
        rows, height = self.verticalHeader(), self.fontMetrics().height() + 3
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setMinimumSectionSize(height)
        rows.setDefaultSectionSize(height)
        rows.hide()
        timeline.changed.connect(self._refresh)
        timeline.chart.changed.connect(self._refresh)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if event.button() is Qt.MouseButton.LeftButton and index.isValid():
            self._toggle(index)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return) and self.currentIndex().isValid():
            self._toggle(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _toggle(self, index: _Index) -> None:
        self._groups.view.toggle(self._groups.group(index))

    def _refresh(self) -> None:
        self.viewport().update()
