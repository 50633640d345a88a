"""A form, what it would change as it stands, and why."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from compiler.diagnostics.wording import sentence
from compiler.ontology.schemas import OntologyError
from studio.engine.writing import Intent
from studio.errors import StudioError
from studio.formats.changes import summary
from studio.model.session import Session
from studio.ui.appearance import restyle
from studio.ui.changing.effect import EffectList
from studio.ui.text import plain_label
from studio.ui.widgets import stacked

_Button = QDialogButtonBox.StandardButton
_ON_THE_EXAMPLE = "This is the example graph. Practise freely: a later release may start it afresh."


class Form(QWidget):
    edited = Signal()

    def intent(self) -> Intent:
        """It raises `StudioError` or `OntologyError` with what is yet to be filled in."""
        raise NotImplementedError

    def touch(self, *_: object) -> None:
        self.edited.emit()


class Fixed(Form):
    """For a change that has nothing to fill in."""

    def __init__(self, intent: Intent, about: str) -> None:
        super().__init__()
        self._intent, label = intent, plain_label(about)
        label.setWordWrap(True)
        stacked(self, label)

    def intent(self) -> Intent:
        return self._intent


class ChangeDialog(QDialog):
    def __init__(self, owner: QWidget, session: Session, title: str, form: Form) -> None:
        super().__init__(owner)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self._changing, self.form, self._advice = session.changing, form, ""
        self.message, self.effect = plain_label(), EffectList()
        self.message.setWordWrap(True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.effect.setMinimumHeight(90)
        self.reason = QLineEdit(placeholderText="For the log: a source, or what was wrong")
        buttons = QDialogButtonBox(_Button.Save | _Button.Cancel)
        self.save = buttons.button(_Button.Save)
        rows, why = QVBoxLayout(self), QFormLayout()
        why.addRow("Wh&y", self.reason)
        rows.addWidget(form)
        rows.addSpacing(6)
        rows.addWidget(self.message)
        rows.addWidget(self.effect, 1)
        rows.addLayout(why)
        if session.graph and session.graph.is_example:
            rows.addWidget(plain_label(_ON_THE_EXAMPLE, tone="muted"))
        rows.addWidget(buttons)
        self.resize(760, self.sizeHint().height())

        buttons.accepted.connect(lambda: self._changing.save(self.reason.text()))
        buttons.rejected.connect(self.reject)
        form.edited.connect(self._preview)
        self._changing.changed.connect(self._show)
        self._changing.saved.connect(self._end)
        self._preview()

    def done(self, result: int) -> None:
        """While it saves it stays, so that a refusal has a place to be told."""
        if result or not self._changing.saving.busy:
            self._changing.changed.disconnect(self._show)
            self._changing.saved.disconnect(self._end)
            self._changing.withdraw()
            super().done(result)

    def _end(self) -> None:
        self.accept()

    def _preview(self) -> None:
        try:
            intent, self._advice = self.form.intent(), ""
        except (StudioError, OntologyError) as error:
            self._advice = f"{sentence(str(error))}."
            self._changing.withdraw()
        else:
            self._changing.preview(intent)

    def _show(self) -> None:
        changing, trial = self._changing, self._changing.trial
        text = changing.problem or self._advice or "Working out what would change…"
        if changing.saving.busy and not (trial or changing.problem or changing.is_outdated):
            text = "Saving…"
        elif trial:
            again = "Someone has written meanwhile, so look again. " * changing.is_outdated
            verb = "add" if trial.effect.types else "change"
            text = f"{again}This will {verb} {summary(trial.effect)}."
        self.message.setText(text)
        restyle(self.message, "tone", "error" if changing.problem else None if trial else "muted")
        self.effect.show_effect(trial.effect if trial else None)
        self.save.setEnabled(changing.can_save)
