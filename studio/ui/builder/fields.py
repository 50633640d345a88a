"""A field for each form of value."""

from abc import ABC, abstractmethod
from decimal import Decimal

from PySide6.QtCore import QDate, QRegularExpression, Qt
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QComboBox, QDateEdit, QLineEdit, QWidget

from compiler.assist.sketch.properties import Form, Property
from compiler.diagnostics.wording import printable
from compiler.format.spelling import literal
from compiler.values.kinds import Scalar

_NUMBER = QRegularExpression(r"-?[0-9]{1,200}(\.[0-9]{1,200})?([eE][+-]?[0-9]{1,3})?")


def shown(value: Scalar) -> str:
    return value if isinstance(value, str) else literal(value)


class Field(ABC):
    widget: QWidget

    @abstractmethod
    def get(self) -> Scalar:
        """None while it holds no value."""

    @abstractmethod
    def set(self, value: Scalar) -> None: ...


def field_for(chosen: Property, value: Scalar) -> Field:
    """The first that suits the property, and can hold the value that the text has."""
    choices = (True, False) if chosen.form is Form.BOOLEAN else chosen.choices
    field: Field = TextField(chosen.form)
    if choices and value in (None, *choices):
        field = ChoiceField(choices)
    elif chosen.form is Form.DATE and (value is None or _date(value).isValid()):
        field = DateField()
    if value is not None:
        field.set(value)
    return field


class TextField(Field):
    """For numbers too, since a spin box would round a long one."""

    widget: QLineEdit

    def __init__(self, form: Form) -> None:
        self.widget, self._form = QLineEdit(maxLength=1_000_000), form
        self._given: Scalar = None
        self.widget.setPlaceholderText(
            "Type a number, or choose below" if form is Form.NUMBER else "Type it, or choose below"
        )
        if form is Form.NUMBER:
            self.widget.setValidator(QRegularExpressionValidator(_NUMBER, self.widget))

    def get(self) -> Scalar:
        text = self.widget.text()
        if self._given is not None and not self.widget.isModified():
            return self._given  # the field cannot show every character, nor tell "1" from 1
        if self._form in (Form.NUMBER, Form.MIXED) and _NUMBER.match(text).captured() == text != "":
            return int(text) if text.lstrip("-").isdigit() else Decimal(text)
        return None if self._form is Form.NUMBER else text or None

    def set(self, value: Scalar) -> None:
        self._given = value
        self.widget.setText(shown(value))


class ChoiceField(Field):
    widget: QComboBox

    def __init__(self, choices: tuple[Scalar, ...]) -> None:
        self.widget, self._choices = QComboBox(), choices
        self.widget.addItems([printable(shown(each)) for each in choices])

    def get(self) -> Scalar:
        return self._choices[self.widget.currentIndex()]

    def set(self, value: Scalar) -> None:
        if value in self._choices:
            self.widget.setCurrentIndex(self._choices.index(value))


class DateField(Field):
    widget: QDateEdit

    def __init__(self) -> None:
        self.widget = QDateEdit(QDate.currentDate())
        self.widget.setCalendarPopup(True)
        self.widget.setDisplayFormat("yyyy-MM-dd")
        self.widget.setMinimumDate(QDate(100, 1, 1))

    def get(self) -> Scalar:
        return self.widget.date().toString(Qt.DateFormat.ISODate)

    def set(self, value: Scalar) -> None:
        self.widget.setDate(_date(value))


def _date(value: Scalar) -> QDate:
    date = QDate.fromString(str(value), "yyyy-MM-dd")
    return date if date.year() >= 100 else QDate()
