"""The dialog for a condition on one property."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from compiler.assist.sketch.model import Comparison, Input, Key, Literal, Operator, Reading
from compiler.assist.sketch.properties import Form, Property
from compiler.assist.sketch.tidying import plain_word, unused
from compiler.diagnostics.wording import printable, shortened
from compiler.values.kinds import Scalar
from studio.engine.census import ValueQuestion
from studio.model import sketch_words
from studio.model.builder import Builder, Drawing
from studio.ui.builder.fields import TextField, field_for, shown
from studio.ui.text import plain_label
from studio.ui.widgets import two_columns

_Button = QDialogButtonBox.StandardButton


class ConditionDialog(QDialog):
    """`keep` is given the condition, or None if it is to go."""

    def __init__(
        self,
        owner: QWidget,
        builder: Builder,
        drawing: Drawing,
        subject: tuple[Key, Property],
        old: Comparison | None,
        keep: Callable[[Comparison | None], None],
    ) -> None:
        super().__init__(owner)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Condition")
        self._builder, self._keep, (self._key, self._property) = builder, keep, subject
        self._question = ValueQuestion(
            drawing.sketch.elements[self._key].types, self._property.urls
        )
        self._suggested: list[Scalar] = []
        operand = old.operand if old else None
        self._input = operand if isinstance(operand, Input) else None
        given = operand.default if isinstance(operand, Input) else operand

        self._operators = list(
            dict.fromkeys([*self._property.operators, *([old.operator] if old else [])])
        )
        words = (
            sketch_words.FOR_DATES if self._property.form is Form.DATE else sketch_words.OPERATORS
        )
        self.operator = QComboBox()
        self.operator.addItems([words[each] for each in self._operators])
        self.operator.setCurrentIndex(self._operators.index(old.operator) if old else 0)
        self.field = field_for(self._property, given.value if isinstance(given, Literal) else None)
        self.suggestions = two_columns("Values in the data")
        self.suggestions.setHeaderHidden(False)
        self.suggestions.setHeaderLabels(["Looking for values…", "Entities"])
        self.suggestions.setColumnWidth(0, 270)
        self.is_input = QCheckBox("Make it an &input, called")
        self.is_input.setToolTip(
            "The value is then a default, and the Inputs panel asks for another"
        )
        self.is_input.setChecked(self._input is not None)
        name = unused(plain_word(self._property.path[-1]), [each.name for each in drawing.inputs])
        self.input_name = QLineEdit(self._input.name if self._input else name)
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        if old:
            remove = self.buttons.addButton("&Remove", QDialogButtonBox.ButtonRole.DestructiveRole)
            remove.clicked.connect(lambda: self._finish(None))
        self._lay_out(sketch_words.value(drawing.sketch, Reading(self._key, self._property.path)))

        self.operator.currentIndexChanged.connect(self._enable)
        self.is_input.toggled.connect(self._enable)
        self.input_name.textChanged.connect(self._enable)
        self.suggestions.currentItemChanged.connect(self._take_suggestion)
        self.suggestions.itemDoubleClicked.connect(self._confirm)
        if isinstance(self.field, TextField):
            self.field.widget.textChanged.connect(self._enable)
            self.field.widget.textEdited.connect(self._suggest)
        self.buttons.accepted.connect(self._confirm)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(builder.stop_suggesting)
        self._enable()
        self._suggest("")
        self.field.widget.setFocus()

    def _lay_out(self, subject: str) -> None:
        named = {
            "Comparison": self.operator,
            "Value": self.field.widget,
            "Name of the input": self.input_name,
        }
        for name, widget in named.items():
            widget.setAccessibleName(name)
        top, bottom, rows = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(plain_label(printable(shortened(subject))))
        top.addWidget(self.operator, 1)
        bottom.addWidget(self.is_input)
        bottom.addWidget(self.input_name)
        if about := self._property.about:
            rows.addWidget(label := plain_label(shortened(about, 200), "muted"))
            label.setWordWrap(True)
        rows.addLayout(top)
        rows.addWidget(self.field.widget)
        rows.addWidget(self.suggestions)
        rows.addLayout(bottom)
        rows.addWidget(self.buttons)
        self.resize(400, 380)

    def _suggest(self, typed: str) -> None:
        self._builder.suggest(self._question._replace(containing=typed), self._show_suggestions)

    def _show_suggestions(self, found: list[tuple[Scalar, int]]) -> None:
        self.suggestions.clear()
        self._suggested = [value for value, _ in found]
        self.suggestions.setHeaderLabels(
            ["In the data" if found else "No such value in the data", "Entities"]
        )
        for value, count in found:
            QTreeWidgetItem(
                self.suggestions, [printable(shortened(shown(value), 200)), f"{count:,}"]
            )

    def _take_suggestion(self) -> None:
        if (row := self.suggestions.currentIndex().row()) >= 0:
            self.field.set(self._suggested[row])

    def _comparison(self) -> Comparison | None:
        """None while something lacks."""
        operator, value = self._operators[self.operator.currentIndex()], self.field.get()
        if not self._needs_value():
            return self._property.comparison(self._key, operator, None)
        name, is_input = self.input_name.text().strip(), self.is_input.isChecked()
        if value is None or (is_input and (not name or "=" in name)):
            return None
        type_ = {str: "String", bool: "Boolean"}.get(type(value), "Number")
        is_same = self._input and self._input.default == Literal(value)
        type_ = self._input.type if self._input and is_same else type_
        operand = Input(name, type_, Literal(value)) if is_input else Literal(value)
        return self._property.comparison(self._key, operator, operand)

    def _needs_value(self) -> bool:
        return self._operators[self.operator.currentIndex()] not in (
            Operator.PRESENT,
            Operator.ABSENT,
        )

    def _enable(self) -> None:
        for widget in (self.field.widget, self.suggestions, self.is_input):
            widget.setEnabled(self._needs_value())
        self.input_name.setEnabled(self._needs_value() and self.is_input.isChecked())
        self.buttons.button(_Button.Ok).setEnabled(self._comparison() is not None)

    def _confirm(self) -> None:
        if comparison := self._comparison():
            self._finish(comparison)

    def _finish(self, comparison: Comparison | None) -> None:
        self._keep(comparison)
        self.accept()
