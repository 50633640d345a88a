"""A field for each input of the query."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QScrollArea, QSizePolicy, QWidget

from compiler.check.typing import InputDeclaration
from compiler.diagnostics.wording import sentence, shortened
from compiler.plan.inputs import takes_plain_text
from compiler.types.kinds import BOOLEAN
from studio.model.document import Document
from studio.model.tabs import Tabs
from studio.ui.appearance import restyle
from studio.ui.text import plain_label, tooltip

_MOST_FIELDS = 100
_TALLEST = 280


class InputsForm(QScrollArea):
    def __init__(self, tabs: Tabs, run: Callable[[], None]) -> None:
        super().__init__(widgetResizable=True)
        self.setObjectName("inputs")
        self.setAccessibleName("Inputs")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._tabs, self._run = tabs, run
        self._shape: list[tuple[str, str, str | None]] = []
        self._content = QWidget()
        self.fields: dict[str, QLineEdit | QComboBox] = {}
        tabs.checked.connect(self._show)

    @property
    def _query(self) -> Document:
        return self._tabs.current

    def sizeHint(self) -> QSize:
        return QSize(200, min(self._content.sizeHint().height() + 2, _TALLEST))

    def minimumSizeHint(self) -> QSize:
        return QSize(100, min(self.sizeHint().height(), _TALLEST * 2 // 3))

    def _show(self) -> None:
        declared = list(self._query.declared_inputs.values())[:_MOST_FIELDS]
        shape = [(each.name, str(each.type), each.default) for each in declared]
        # Building it anew would take the focus from a field that is being typed in.
        shown = [self._query.inputs.as_typed(each) for each in declared]
        if shape != self._shape or shown != list(map(_text_of, self.fields.values())):
            self._shape = shape
            self._build(declared)
        errors = self._query.compilation.errors if self._query.compilation else []
        for each in declared:
            spans = [place.span for place in each.places]
            error = next(
                (e for e in errors if e.code.startswith("input::") and e.span in spans), None
            )
            restyle(self.fields[each.name], "invalid", error is not None)
            self.fields[each.name].setToolTip(
                tooltip(sentence(error.note or error.message) if error else _explanation(each))
            )

    def _build(self, declared: list[InputDeclaration]) -> None:
        self._content, self.fields = QWidget(), {}
        form = QFormLayout(self._content)
        form.setContentsMargins(8, 6, 8, 6)
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        form.setVerticalSpacing(3)
        for each in declared:
            self.fields[each.name] = field = (
                self._choice(each) if each.type is BOOLEAN else self._line(each)
            )
            field.setAccessibleName(each.name)
            form.addRow(plain_label(shortened(each.name, 24)), field)
        form.addRow(plain_label("Enter runs the query.", "muted"))
        self.setWidget(self._content)
        self.updateGeometry()

    def _line(self, declaration: InputDeclaration) -> QLineEdit:
        line = QLineEdit(placeholderText=_placeholder(declaration), maxLength=1_000_000)
        line.setText(self._query.inputs.as_typed(declaration))
        line.textEdited.connect(lambda text: self._query.set_input(declaration.name, text))
        line.returnPressed.connect(self._run)
        return line

    def _choice(self, declaration: InputDeclaration) -> QComboBox:
        box = QComboBox()
        for text, value in ((_placeholder(declaration), ""), ("true", "true"), ("false", "false")):
            box.addItem(text, value)
        box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        box.setCurrentIndex(max(box.findData(self._query.inputs.as_typed(declaration)), 0))

        def choose() -> None:
            self._query.set_input(declaration.name, box.currentData())
            self._run()

        box.activated.connect(choose)
        return box


def _text_of(field: QLineEdit | QComboBox) -> str:
    return field.text() if isinstance(field, QLineEdit) else str(field.currentData())


def _placeholder(declaration: InputDeclaration) -> str:
    default = declaration.default and shortened(" ".join(declaration.default.split()))
    return (
        f"{shortened(str(declaration.type))}, {f'by default {default}' if default else 'required'}"
    )


def _explanation(declaration: InputDeclaration) -> str:
    form = "as it is, with no quotes" if takes_plain_text(declaration.type) else "as JSON"
    return f"{_placeholder(declaration)}.\nWrite it {form}."
