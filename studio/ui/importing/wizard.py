"""First the files as they will be read, to be put right; then the import, which can be stopped."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from compiler.diagnostics.wording import printable
from studio.formats.preview import Preview
from studio.model.session import Notice, Session
from studio.ui.appearance import restyle
from studio.ui.importing.columns import ColumnTable
from studio.ui.importing.spelling import SpellingFields
from studio.ui.text import plain_label, tooltip

_Button = QDialogButtonBox.StandardButton
_FLAG = re.compile(r"(?:give )?--([a-z-]+)[^\n)]*")
_IN_PLACE_OF = {"column": "Use as", "keep-missing": "Keep rows that have gone"}


class ImportWizard(QDialog):
    def __init__(self, owner: QWidget, session: Session, paths: Sequence[Path]) -> None:
        super().__init__(owner)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Import")
        self._session, self.plan, self._is_importing = session, session.plan_import(paths), False
        plan = self.plan
        self.files, self.spelling = QListWidget(), SpellingFields(self._say)
        self.files.setAccessibleName("Files and sheets")
        self.files.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.columns = ColumnTable(
            lambda position, role: plan.map_column(self._scope, position, role),
            lambda position, type_: plan.type_column(self._scope, position, type_),
        )
        self.verdict, self.progress = (
            plain_label(),
            QProgressBar(maximum=1000, textVisible=False),
        )
        self.outlook = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.outlook.setAccessibleName("What the import would do")
        self.reason = QLineEdit(placeholderText="For the log: where this comes from")
        self.keeps_missing = QCheckBox(
            "&Keep rows that have gone from a file since its last import"
        )
        self.buttons = QDialogButtonBox(_Button.Cancel)
        self.go = self.buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._arrange()

        self.files.currentRowChanged.connect(self._show_file)
        self.files.itemChanged.connect(self._tick)
        self.keeps_missing.toggled.connect(plan.keep_missing)
        self.go.clicked.connect(self._import)
        self.buttons.rejected.connect(self.reject)
        plan.previewed.connect(self._show_files)
        plan.foreseen.connect(self._show_outlook)
        session.activity_changed.connect(self._show_progress)
        session.notified.connect(self._hear)
        self._show_outlook()

    def _arrange(self) -> None:
        self._choices, why = QWidget(), QFormLayout()
        grid = QGridLayout(self._choices)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.files, 0, 0, 2, 1)
        grid.addWidget(self.spelling, 0, 1)
        grid.addWidget(self.columns, 1, 1)
        why.addRow("Wh&y", self.reason)
        why.addRow("", self.keeps_missing)
        rows = QVBoxLayout(self)
        rows.addWidget(into := plain_label(f"Into {self._session.home}", tone="muted"))
        into.setWordWrap(True)
        rows.addWidget(self._choices, 1)
        for widget in (self.verdict, self.progress, self.outlook):
            rows.addWidget(widget)
        rows.addLayout(why)
        rows.addWidget(self.buttons)
        self.go.setAutoDefault(False)
        self.buttons.button(_Button.Cancel).setAutoDefault(False)
        self.files.setMaximumWidth(240)
        self.outlook.setMaximumHeight(130)
        self.progress.hide()
        self.resize(1000, 660)

    @property
    def _current(self) -> Preview | None:
        row = self.files.currentRow()
        return self.plan.previews[row] if 0 <= row < len(self.plan.previews) else None

    @property
    def _scope(self) -> str:
        return self._current.scope if self._current else ""

    def _say(self, **changes: Any) -> None:
        self.plan.say(self._scope, **changes)

    def _tick(self, item: QListWidgetItem) -> None:
        scope = self.plan.previews[self.files.row(item)].scope
        self.plan.say(scope, is_skipped=item.checkState() is Qt.CheckState.Unchecked)

    def _show_files(self) -> None:
        previews, row = self.plan.previews, self.files.currentRow()
        with QSignalBlocker(self.files):
            self.files.clear()
            for each in previews:
                is_skipped = self.plan.said(each.scope).is_skipped or each.options.is_skipped
                about = "Needs a look" if each.problem and not is_skipped else each.about
                item = QListWidgetItem(f"{printable(each.name)}\n{about}", self.files)
                item.setToolTip(tooltip(f"{each.scope}\n{each.problem}".strip()))
                item.setCheckState(Qt.CheckState.Unchecked if is_skipped else Qt.CheckState.Checked)
            tables = (n for n, each in enumerate(previews) if each.title or each.problem)
            self.files.setCurrentRow(min(row, len(previews) - 1) if row >= 0 else next(tables, 0))
        self._show_file()

    def _show_file(self) -> None:
        if preview := self._current:
            self.spelling.show_file(preview, self.plan.said(preview.scope))
            self.columns.show_file(preview)

    def _show_outlook(self) -> None:
        plan = self.plan
        self._tell("This must be put right first:" if plan.is_refused else "", plan.outlook)
        self.go.setEnabled(bool(plan.previews) and not plan.is_refused)

    def _tell(self, fault: str, text: str) -> None:
        self.verdict.setText(fault or "What it will do:")
        restyle(self.verdict, "tone", "error" if fault else None)
        self.outlook.setPlainText(_FLAG.sub(_field_for, text))

    def _import(self) -> None:
        self.plan.slot.cancel()
        self._session.import_paths(
            self.plan.paths, replace(self.plan.options, reason=self.reason.text())
        )
        self._set_importing(True)

    def _set_importing(self, is_importing: bool) -> None:
        self._is_importing = is_importing
        self.progress.setVisible(is_importing)
        for widget in (self._choices, self.go, self.reason, self.keeps_missing):
            widget.setEnabled(not is_importing)
        self._show_progress()

    def _show_progress(self) -> None:
        if (
            self._is_importing
            and (activity := self._session.activity)
            and activity.done is not None
        ):
            self.verdict.setText(activity.text)
            self.progress.setValue(round(activity.done * self.progress.maximum()))

    def _hear(self, notice: Notice | None) -> None:
        """The import ends in a notice, however it goes."""
        if self._is_importing and notice and not notice.offer:
            self._set_importing(False)
            if notice.is_error:
                self._tell(*notice.text.partition("\n")[::2])
            else:
                self.accept()

    def done(self, result: int) -> None:
        if self._is_importing:
            return self._session.stop()
        self.plan.slot.cancel()
        self._session.activity_changed.disconnect(self._show_progress)
        self._session.notified.disconnect(self._hear)
        return super().done(result)


def _field_for(flag: re.Match[str]) -> str:
    """A message names a flag of the command, which here is a field."""
    name = _IN_PLACE_OF.get(flag[1]) or flag[1].replace("-", " ").capitalize()
    return f"{'set ' * flag[0].startswith('give')}“{name}”{'.' * flag[0].endswith('.')}"
