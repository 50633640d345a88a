"""The open graph, and the work under way."""

from PySide6.QtWidgets import QProgressBar, QStatusBar

from compiler.diagnostics.wording import counted
from studio.model.session import Session
from studio.ui.text import plain_label, tooltip

_REMARK_MILLISECONDS = 8_000


class Status(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.activity, self.graph = plain_label(tone="muted"), plain_label(tone="muted")
        self.activity.setContentsMargins(6, 0, 6, 0)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedSize(160, 10)
        self.addWidget(self.activity)
        self.addWidget(self.progress)
        self.addPermanentWidget(self.graph)
        session.activity_changed.connect(self._show)
        session.answered.connect(self._show)
        session.graph_changed.connect(self._show)
        session.remarked.connect(self._remark)
        self._show()

    def _remark(self, text: str) -> None:
        self.showMessage(text, _REMARK_MILLISECONDS)

    def _show(self) -> None:
        activity, answer, graph = self._session.activity, self._session.answer, self._session.graph
        self.progress.setVisible(activity is not None)
        if activity:
            self.clearMessage()
            self.activity.setText(activity.text)
            self.progress.setMaximum(0 if activity.done is None else 100)
            self.progress.setValue(round((activity.done or 0) * 100))
        else:
            self.activity.setText(f"Answered in {answer.seconds * 1000:,.0f} ms" if answer else "")
        if graph:
            size = counted(graph.overview.entities, "entity or link", "entities and links")
            self.graph.setText(f"{graph.title}: {size}")
            self.graph.setToolTip(tooltip(str(graph.location)))
