"""The toolbar's controls to find entities on the canvas, and to colour or size them."""

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QWidget

from compiler.diagnostics.wording import printable
from compiler.temporal.instants import DAY, is_finite
from studio.engine.spans import Integers
from studio.model.finding import find_by_label
from studio.model.scene.looks import Style, choices
from studio.model.session import Session
from studio.ui.canvas.canvas import Canvas
from studio.ui.text import plain_label


class CanvasControls(QWidget):
    def __init__(self, session: Session, canvas: Canvas) -> None:
        super().__init__()
        self._session = session
        self._matches: Integers | None = None
        self._turn = 0
        self.canvas = canvas
        self.search = QLineEdit(placeholderText="Find by label", clearButtonEnabled=True)
        self.search.setAccessibleName("Find by label")
        self.search.setToolTip("Return goes to the next match")
        self.found = plain_label(tone="muted")
        self.colour, self.sizing = QComboBox(), QComboBox()
        bar = QHBoxLayout(self)
        bar.setContentsMargins(6, 0, 6, 0)
        self.setMaximumWidth(640)
        bar.setSpacing(6)
        bar.addWidget(self.search, 3)
        bar.addWidget(self.found)
        for name, box in (("Colour", self.colour), ("Size", self.sizing)):
            box.setAccessibleName(f"{name} by")
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.setMinimumContentsLength(4)
            box.activated.connect(self._restyle)
            bar.addWidget(plain_label(name, "muted"))
            bar.addWidget(box, 2)
        self.search.textChanged.connect(self._forget_matches)
        self.search.returnPressed.connect(self._find_next)
        session.answered.connect(self._show_answer)
        self._show_answer()

    def _show_answer(self) -> None:
        self._forget_matches()
        answer, style = self._session.answer, self._session.stage.style
        boxes = (self.colour, "by type", style.colour_by), (self.sizing, "all alike", style.size_by)
        for box, plain, chosen in boxes:
            box.clear()
            box.addItem(plain)
            offered = choices(answer.scene.graph, numeric=box is self.sizing) if answer else {}
            for key, title in offered.items():
                box.addItem(f"by {printable(title)}", key)
            box.setCurrentIndex(max(box.findData(chosen), 0))
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)

    def _restyle(self) -> None:
        self._session.stage.restyle(Style(self.colour.currentData(), self.sizing.currentData()))

    def _forget_matches(self) -> None:
        self._matches, self._turn = None, 0
        self.found.clear()

    def _find_next(self) -> None:
        frame, timeline = self._session.frame, self._session.timeline
        if frame is None or not self.search.text().strip():
            return
        if self._matches is None:
            self._matches = find_by_label(frame, self.search.text())
        if not len(self._matches):
            self.found.setText("No match")
            return
        turn, graph = self._turn % len(self._matches), frame.scene.graph
        entity, self._turn = int(self._matches[turn]), turn + 1
        self.found.setText(f"{turn + 1:,} of {len(self._matches):,}")
        if not frame.found[entity]:
            start, end = graph.presence.intervals_of(entity)[-1]
            timeline.drag(timeline.variable, start if is_finite(start) else end - DAY)
        self._session.selection.select([int(graph.numbers[entity])])
        self.canvas.reveal(entity)
