"""The plan of the query last run: what runs where and why, and what it took."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFontDatabase
from PySide6.QtWidgets import QHeaderView, QPlainTextEdit, QSplitter, QTreeWidget, QTreeWidgetItem

from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import counted, sentence
from compiler.explain.render import format_seconds, statement_text
from compiler.explain.steps import Place, Step
from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.text import tooltip

_STEP = Qt.ItemDataRole.UserRole
_COLUMNS = {
    "Step": "Each step takes its rows from those below it",
    "Runs in": "PostgreSQL, or the studio's own virtual machine",
    "Estimate": "The rows that were expected",
    "Rows": "The rows that it gave",
    "Time": "With that of the steps below it",
}
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FAR_OFF = 10


class PlanPanel(QSplitter):
    chosen = Signal(Span)

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._session, self._appearance = session, appearance
        self.tree = QTreeWidget()
        self.tree.setIndentation(14)
        self.tree.setUniformRowHeights(True)
        self.tree.setAccessibleName("Plan")
        self.tree.setHeaderLabels(list(_COLUMNS))
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, meaning in enumerate(_COLUMNS.values()):
            self.tree.headerItem().setToolTip(column, meaning)
        self.details = QPlainTextEdit(readOnly=True)
        self.details.setAccessibleName("The chosen step")
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(self.font().pointSizeF())
        self.details.setFont(font)
        for part in (self.tree, self.details):
            part.setMinimumHeight(40)
            self.addWidget(part)
        self.setSizes([1, 1])
        self.tree.currentItemChanged.connect(self._describe)
        self.tree.itemActivated.connect(self._choose)
        session.plan.changed.connect(self._show)
        appearance.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        self.tree.clear()
        explanation = self._session.plan.explanation
        if not (explanation and explanation.plan):
            self.details.setPlainText("The plan appears here once the query has run.")
            return
        items: list[QTreeWidgetItem] = []
        self._add(explanation.plan, self.tree.invisibleRootItem(), items)
        reads = (item for item in items if item.data(0, _STEP).statement)
        self.tree.setCurrentItem(next(reads, items[0]))

    def _add(self, step: Step, parent: QTreeWidgetItem, items: list[QTreeWidgetItem]) -> None:
        counts = ("" if rows is None else f"{rows:,}" for rows in (step.estimated_rows, step.rows))
        time = "" if step.seconds is None else format_seconds(step.seconds)
        items.append(item := QTreeWidgetItem(parent, [step.title, step.place, *counts, time]))
        item.setData(0, _STEP, step)
        item.setToolTip(0, tooltip(step.title))
        for column in range(2, len(_COLUMNS)):
            item.setTextAlignment(column, _RIGHT)
        theme = self._appearance.theme
        item.setForeground(1, QColor(theme.accent if step.place is Place.VM else theme.muted))
        if _is_misjudged(step):
            item.setForeground(2, QColor(theme.warning))
        for child in step.children:
            self._add(child, item, items)
        item.setExpanded(step.statement is None)

    def _describe(self, item: QTreeWidgetItem | None) -> None:
        if item is None:
            return
        step: Step = item.data(0, _STEP)
        notes = [f"Why in {step.place}: {step.reason}."] if step.reason else []
        if step.rows is None:
            notes.append("It was not run, so there is only an estimate.")
        if step.runs > 1:
            notes.append(f"The figures are for all of its {counted(step.runs, 'run')}.")
        if _is_misjudged(step):
            notes.append("The estimate is far from the rows that came.")
        if step.estimated_cost is not None:
            notes.append(f"PostgreSQL estimated a cost of {step.estimated_cost:,.0f}.")
        parts = ["\n".join([sentence(step.title), *step.details]), " ".join(notes)]
        parts += [statement_text(step.statement)] if step.statement else []
        self.details.setPlainText("\n\n".join(filter(None, parts)))

    def _choose(self, item: QTreeWidgetItem) -> None:
        span = item.data(0, _STEP).span
        if span and span.source == self._session.document.query.source:
            self.chosen.emit(span)


def _is_misjudged(step: Step) -> bool:
    if step.rows is None or step.estimated_rows is None:
        return False
    fewer, more = sorted((step.rows, step.estimated_rows))
    return more > _FAR_OFF * max(fewer, _FAR_OFF)
