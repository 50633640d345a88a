"""The examples, each with its text to read before it opens."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QListWidget,
    QPlainTextEdit,
    QWidget,
)

from studio.model.examples import Example, examples
from studio.ui.appearance import Appearance
from studio.ui.editor.highlighter import Highlighter
from studio.ui.text import code_font, plain_label

_Button = QDialogButtonBox.StandardButton


class Gallery(QDialog):
    def __init__(
        self, owner: QWidget, appearance: Appearance, show: Callable[[Example], None]
    ) -> None:
        super().__init__(owner)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Examples")
        self._appearance = appearance
        self.list, self.text = QListWidget(), QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.list.setAccessibleName("Examples")
        self.list.setSpacing(2)
        self.list.addItems([each.title for each in examples()])
        self.list.setFixedWidth(self.list.sizeHintForColumn(0) + 30)
        self.text.setAccessibleName("The example's text")
        self.text.setFont(code_font(self.font()))
        self._highlighter = Highlighter(self.text.document())
        self.about, self.moment = plain_label(), plain_label(tone="muted")
        self.about.setWordWrap(True)
        buttons = QDialogButtonBox(_Button.Open | _Button.Cancel)
        grid = QGridLayout(self)
        grid.addWidget(self.list, 0, 0, 3, 1)
        for row, widget in enumerate((self.about, self.moment, self.text, buttons)):
            grid.addWidget(widget, row, 1)
        self.resize(820, 460)
        self.list.currentRowChanged.connect(self._preview)
        self.list.itemDoubleClicked.connect(self.accept)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: show(examples()[self.list.currentRow()]))
        self.list.setCurrentRow(0)

    def _preview(self, row: int) -> None:
        example = examples()[row]
        self.about.setText(example.about)
        self.moment.setText(f"On the example graph. {example.time}.")
        self.text.setPlainText(example.code)
        self._highlighter.set_look(example.syntax, self._appearance.theme.syntax)
