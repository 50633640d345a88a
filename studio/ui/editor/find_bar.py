"""Find and replace, below the text."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from compiler.assist.edits import Edit
from compiler.assist.searching import Search
from studio.ui.appearance import Appearance
from studio.ui.editor.page import Page
from studio.ui.text import plain_label
from studio.ui.widgets import side_by_side, stacked


class FindBar(QWidget):
    def __init__(self, page: Callable[[], Page], appearance: Appearance) -> None:
        super().__init__()
        self._page = page
        self.sought, self.replacement = (
            QLineEdit(placeholderText="Find"),
            QLineEdit(placeholderText="Replace with"),
        )
        self.count = plain_label(tone="muted")
        self.case = appearance.icon_button("format-letter-case", "Match case", self.refresh)
        self.words = appearance.icon_button("format-letter-matches", "Whole words", self.refresh)
        self.replace_one, self.replace_all = QPushButton("Replace"), QPushButton("All")
        self.replace_all.setAccessibleName("Replace all")
        finding = side_by_side(
            *(self.sought, self.count, self.case, self.words),
            appearance.icon_button("chevron-up", "Previous match", lambda: self.go(False)),
            appearance.icon_button("chevron-down", "Next match", lambda: self.go(True)),
            appearance.icon_button("close", "Close the search", self.dismiss),
        )
        self._replacing = self.replacement, self.replace_one, self.replace_all
        rows = stacked(self)
        rows.addLayout(finding)
        rows.addLayout(side_by_side(*self._replacing))
        for field in (self.sought, self.replacement):
            field.setAccessibleName(field.placeholderText())
        for option in (self.case, self.words):
            option.setCheckable(True)
        self.sought.textEdited.connect(lambda: self.go(True, may_stay=True))
        self.sought.returnPressed.connect(self._go_on)
        self.replacement.returnPressed.connect(self._replace)
        self.replace_one.clicked.connect(self._replace)
        self.replace_all.clicked.connect(self._replace_all)
        self.hide()

    def open(self, with_replacing: bool) -> None:
        chosen = self._page().editor.textCursor().selectedText()
        if chosen and "\u2029" not in chosen:
            self.sought.setText(chosen)
        for widget in self._replacing:
            widget.setVisible(with_replacing)
        self.show()
        self.sought.setFocus()
        self.sought.selectAll()
        self.refresh()

    def dismiss(self) -> None:
        self.hide()
        self._page().marks.show_found([])
        self._page().editor.setFocus()

    def go(self, forward: bool, may_stay: bool = False) -> None:
        editor, places = self._page().editor, self._places()
        start, end = editor.selection
        later = [each for each in places if each[0] >= (start if may_stay else end)]
        earlier = [each for each in places if each[0] < start]
        if places:
            editor.select(*((later or places)[0] if forward else (earlier or places)[-1]))
        self.refresh()

    def refresh(self) -> None:
        if self.isHidden():
            return
        page, places = self._page(), self._places()
        page.marks.show_found(places)
        here = places.index(page.editor.selection) + 1 if page.editor.selection in places else 0
        found = f"{here:,} of {len(places):,}" if here else f"{len(places):,} found"
        self.count.setText((found if places else "No match") * bool(self.sought.text()))

    def _places(self) -> list[tuple[int, int]]:
        search = Search(self.sought.text(), self.case.isChecked(), self.words.isChecked())
        return search.places(self._page().editor.query.text)

    def _go_on(self) -> None:
        self.go(not QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)

    def _replace(self) -> None:
        if (editor := self._page().editor).selection in self._places():
            editor.insertPlainText(self.replacement.text())
        self.go(True)

    def _replace_all(self) -> None:
        self._page().editor.apply(Edit(*each, self.replacement.text()) for each in self._places())
        self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
