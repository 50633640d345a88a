"""The list of what can be typed. The compiler is asked once for a word; typing narrows the list."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QFrame, QTreeWidgetItem

from compiler.assist.completion import Completion, Completions, complete, matching, word_start
from compiler.diagnostics.wording import printable, shortened
from compiler.syntax.hql.lexer import word_end
from studio.model.assistant import TYPING_PAUSE, Assistant
from studio.ui.editor.editor import Editor
from studio.ui.editor.popups import show_beside
from studio.ui.widgets import advice_label, stacked, two_columns

_Key, _Type = Qt.Key, QEvent.Type
_STEPS = {_Key.Key_Up: -1, _Key.Key_Down: 1, _Key.Key_PageUp: -7, _Key.Key_PageDown: 7}
_ACCEPTING = (_Key.Key_Return, _Key.Key_Enter, _Key.Key_Tab)
_OPENERS = (".", "[:", "::", "|> ")
_MOST_LISTED, _MOST_ROWS, _WIDTH = 60, 8, 420


class Completer(QObject):
    def __init__(self, editor: Editor, assistant: Assistant) -> None:
        super().__init__(editor)
        self._editor, self._assistant = editor, assistant
        self._before: str | None = None
        """The text up to the word that is being completed."""
        self._found: list[Completion] | None = None
        self.shown: list[Completion] = []
        self.popup = QFrame(editor)
        self.popup.setObjectName("popup")
        self.popup.hide()
        self.list = two_columns("Completions")
        self.list.setFont(editor.font())
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.about = advice_label()
        stacked(self.popup, self.list, self.about)
        self.list.currentItemChanged.connect(self._explain)
        self.list.itemClicked.connect(self._accept)
        editor.cursorPositionChanged.connect(self._narrow)
        editor.verticalScrollBar().valueChanged.connect(self._narrow)
        editor.destroyed.connect(self.popup.deleteLater)
        editor.installEventFilter(self)

    def open(self, delay: float = 0) -> None:
        query, offset = self._editor.query, self._editor.offset
        self._before, self._found = query.text[: word_start(query.text, offset, query.syntax)], None
        self._assistant.ask(
            "completion",
            lambda source, surroundings: complete(source, offset, surroundings),
            self._receive,
            delay=delay,
        )

    def close(self) -> None:
        self._before, self.shown = None, []
        self._assistant.withdraw("completion")
        self.popup.hide()

    def _receive(self, found: Completions) -> None:
        self._found = found.items
        self._narrow()

    def _typed(self) -> str | None:
        """Of the word. None if the cursor has left it."""
        query, offset = self._editor.query, self._editor.offset
        start = word_start(query.text, offset, query.syntax)
        return query.text[start:offset] if query.text[:start] == self._before else None

    def _narrow(self) -> None:
        if self._before is None:
            return
        if (typed := self._typed()) is None:
            self.close()
            return
        self.shown = matching(self._found or (), typed)[:_MOST_LISTED]
        # A word that is complete must not hold up Return.
        if not self.shown or any(each.label == typed for each in self.shown):
            self.popup.hide()
            return
        self.list.clear()
        muted = self.list.palette().brush(QPalette.ColorRole.PlaceholderText)
        for each in self.shown:
            detail = each.description.detail.partition("\n")[0].removeprefix(each.label)
            item = QTreeWidgetItem(self.list, [printable(each.label), printable(detail)])
            item.setForeground(1, muted)
        longest = max((each.label for each in self.shown), key=len)
        self.list.setColumnWidth(
            0, min(self.list.fontMetrics().horizontalAdvance(longest) + 20, 260)
        )
        self.list.setFixedHeight(self.list.sizeHintForRow(0) * min(len(self.shown), _MOST_ROWS) + 2)
        self._choose(0)

    def _choose(self, row: int) -> None:
        if item := self.list.topLevelItem(max(min(row, len(self.shown) - 1), 0)):
            self.list.setCurrentItem(item)

    def _row(self) -> int:
        return self.list.currentIndex().row()

    def _explain(self) -> None:
        if self._before is None or self._row() < 0:
            return
        about = shortened(self.shown[self._row()].description.about, 200)
        self.about.setText(about)
        self.about.setVisible(bool(about))
        extra = self.about.heightForWidth(_WIDTH - 2) if about else 0
        self.popup.resize(_WIDTH, self.list.maximumHeight() + extra + 2)
        show_beside(self.popup, self._editor, len(self._before), is_above=False)

    def _accept(self) -> None:
        assert self._before is not None
        editor, start, text = self._editor, len(self._before), self.shown[self._row()].text
        self.close()
        editor.select(start, word_end(editor.query.text, editor.offset))
        editor.insertPlainText(text)

    def _after_typing(self) -> None:
        editor, offset = self._editor, self._editor.offset
        before = editor.query.text[max(offset - 3, 0) : offset]
        is_word = f"a{before[-1:]}".isidentifier() or before.endswith('"#')
        if (self._before is None or self._found is None) and (is_word or before.endswith(_OPENERS)):
            self.open(2 * TYPING_PAUSE)  # so that the check of the text goes first

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (_Type.FocusOut, _Type.Hide):
            self.close()
        if not isinstance(event, QKeyEvent) or event.type() is _Type.KeyRelease:
            return False
        key, is_plain = (
            _Key(event.key()),
            not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier,
        )
        if not (
            self.popup.isVisible() and is_plain and key in (*_STEPS, *_ACCEPTING, _Key.Key_Escape)
        ):
            if event.type() is _Type.KeyPress and event.text() and event.text().isprintable():
                QTimer.singleShot(0, self, self._after_typing)
            return False
        event.accept()  # before a menu's shortcut can
        if event.type() is not _Type.KeyPress:
            return True
        if key in _STEPS:
            self._choose(self._row() + _STEPS[key])
        elif key in _ACCEPTING:
            self._accept()
        else:
            self.close()
        return True
