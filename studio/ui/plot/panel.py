"""The choice of a plot, and the plot. It does no work while it is hidden."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from compiler.diagnostics.wording import printable, shortened
from studio.model.plot import Choice, Columns, Kind, Plot
from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.plot.painting import PlotPicture, paint_plot
from studio.ui.text import plain_label


class _View(QWidget):
    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance, self.hint = appearance, ""
        self.plot: Plot | None = None
        self.setAccessibleName("Plot")
        appearance.changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._appearance.theme
        with QPainter(self) as painter:
            if self.plot:
                paint_plot(painter, QRectF(self.rect()), self.plot, theme)
            else:
                painter.fillRect(self.rect(), QColor(theme.base))
                painter.setPen(QColor(theme.muted))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.hint)


class PlotPanel(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance, self._is_watched = session, appearance, False
        self._columns: Columns | None = None
        self._is_chosen = False
        """Whether the user has changed what was suggested for these columns."""
        self.view, self.export = _View(appearance), QPushButton("Export…")
        self.kind, self.across, self.up = QComboBox(), QComboBox(), QComboBox()
        self.kind.addItems(list(Kind))
        bar, layout = QHBoxLayout(), QVBoxLayout(self)
        for name, box in (("Show", self.kind), ("across", self.across), ("up", self.up)):
            box.setAccessibleName(name.title())
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.setMinimumContentsLength(5)
            box.activated.connect(self._choose)
            bar.addWidget(plain_label(name, "muted"))
            bar.addWidget(box, 1)
        bar.addWidget(self.export)
        bar.setContentsMargins(6, 4, 6, 0)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(bar)
        layout.addWidget(self.view, 1)
        session.answered.connect(self._show)
        session.timeline.moved.connect(self._show)

    def set_watched(self, is_watched: bool) -> None:
        self._is_watched = is_watched
        self._show()

    def picture(self) -> PlotPicture | None:
        plot, caption = self.view.plot, self._session.timeline.words(dated=True)
        return PlotPicture(plot, self._appearance.theme, self.font(), caption) if plot else None

    def _choose(self) -> None:
        self._is_chosen = True
        self._show()

    def _show(self) -> None:
        if not self._is_watched:
            return
        answer = self._session.answer
        self.view.plot = self._plot() if answer else None
        self.view.hint = (
            "No row has these values now." if answer else "Run a query to plot its rows."
        )
        self.export.setEnabled(self.view.plot is not None)
        self.up.setEnabled(self.kind.currentText() != Kind.HISTOGRAM)
        self.view.update()

    def _plot(self) -> Plot | None:
        assert self._session.answer
        result, before = self._session.answer.result, self._columns
        rows = np.flatnonzero(result.spans.holding(self._session.stage.shown, len(result.rows)))
        if not before or before.result is not result:
            self._columns = Columns(result)
            self._is_chosen &= bool(before and before.names == self._columns.names)
            if not self._is_chosen:
                self._offer(self._columns.names, self._columns.suggestion(rows))
        assert self._columns
        up = self.up.currentIndex() - 1
        choice = Choice(
            Kind(self.kind.currentText()), self.across.currentIndex(), None if up < 0 else up
        )
        return self._columns.plot(choice, rows)

    def _offer(self, names: list[str], choice: Choice) -> None:
        shown = [printable(shortened(each, 40)) for each in names]
        for box, items in ((self.across, shown), (self.up, ["number of rows", *shown])):
            box.clear()
            box.addItems(items)
        self.kind.setCurrentText(choice.kind)
        self.across.setCurrentIndex(choice.across)
        self.up.setCurrentIndex(0 if choice.up is None else choice.up + 1)
