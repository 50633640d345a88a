"""What the chart measures and by what, with the choice of another measure."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QSizePolicy, QVBoxLayout, QWidget

from studio.model.chart.view import ChartView
from studio.model.chart.words import column_title
from studio.ui.text import plain_label


class Caption(QWidget):
    def __init__(self, view: ChartView) -> None:
        super().__init__()
        self._view = view
        self.measures = QComboBox()
        self.measures.setAccessibleName("Measure of the chart")
        self.measures.setToolTip("The column that is drawn")
        self.title, self.remark = plain_label(), plain_label(tone="muted")
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        self.remark.setWordWrap(True)
        self.remark.setAlignment(Qt.AlignmentFlag.AlignTop)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        column.addWidget(self.measures)
        column.addWidget(self.title)
        column.addWidget(self.remark, 1)
        # No name may widen the column, or the scale would shrink.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.measures.currentIndexChanged.connect(self._choose)
        view.replaced.connect(self._show_measures)
        view.changed.connect(self._show_remark)

    def hasHeightForWidth(self) -> bool:
        return False

    def _choose(self, index: int) -> None:
        self._view.choose_measure(self.measures.itemData(index))

    def _show_measures(self) -> None:
        chart, measure = self._view.chart, self._view.measure
        with QSignalBlocker(self.measures):
            self.measures.clear()
            for each in chart.measures if chart else ():
                self.measures.addItem(column_title(each.name), each.name)
            self.measures.setCurrentIndex(self.measures.findData(measure.name) if measure else -1)
        self.title.setText(self.measures.currentText())
        self.measures.setVisible(self.measures.count() > 1)
        self.title.setVisible(self.measures.count() == 1)

    def _show_remark(self) -> None:
        keys = ", ".join(map(column_title, self._view.chart.keys if self._view.chart else ()))
        self.remark.setText("\n".join(filter(None, [keys and f"by {keys}", self._view.left_out])))
