"""The signature of the call that is being typed, and what there is to say about a name."""

from html import escape

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QHelpEvent, QKeyEvent
from PySide6.QtWidgets import QLabel, QToolTip

from compiler.assist.analysis import analyse
from compiler.assist.hover import Hover, hover
from compiler.assist.signatures import Signature, SignatureHelp, signature_help
from compiler.diagnostics.wording import sentence
from studio.model.assistant import TYPING_PAUSE, Assistant
from studio.ui.editor.editor import Editor
from studio.ui.editor.marks import Marks
from studio.ui.editor.popups import show_beside
from studio.ui.text import tooltip

_WIDEST = 640


class Hints(QObject):
    def __init__(self, editor: Editor, marks: Marks, assistant: Assistant) -> None:
        super().__init__(editor)
        self._editor, self._marks, self._assistant = editor, marks, assistant
        self.signature = QLabel(editor, textFormat=Qt.TextFormat.RichText, margin=4)
        self.signature.setObjectName("popup")
        self.signature.setAccessibleName("Signature")
        self.signature.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.signature.hide()
        self._is_following = False
        editor.cursorPositionChanged.connect(self._follow)
        editor.destroyed.connect(self.signature.deleteLater)
        editor.installEventFilter(self)
        editor.viewport().installEventFilter(self)

    def open_signature(self) -> None:
        self._is_following, offset = True, self._editor.offset
        self._assistant.ask(
            "signature",
            lambda source, surroundings: signature_help(source, offset, surroundings),
            self._show_signature,
            delay=5 * TYPING_PAUSE,
        )

    def describe_at_cursor(self) -> None:
        self._describe(self._editor.cursorRect().center())

    def _follow(self) -> None:
        if self._is_following:
            QTimer.singleShot(0, self, self._ask_if_following)  # once the edit is complete

    def _ask_if_following(self) -> None:
        if self._is_following:
            self.open_signature()

    def _close_signature(self) -> None:
        self._is_following = False
        self._assistant.withdraw("signature")
        self.signature.hide()

    def _show_signature(self, found: SignatureHelp | None) -> None:
        if not found:
            self._close_signature()
            return
        label, family = self.signature, escape(self._editor.font().family())
        lines = "<br>".join(map(_marked, found.signatures))
        about = f"<br>{escape(found.about)}" if found.about else ""
        label.setText(f"<span style='font-family: \"{family}\"'>{lines}</span>{about}")
        label.setWordWrap(False)
        width = min(label.sizeHint().width(), _WIDEST)
        label.setWordWrap(True)
        label.resize(width, label.heightForWidth(width))
        show_beside(label, self._editor, self._editor.offset, is_above=True)

    def _describe(self, point: QPoint) -> None:
        editor, offset = self._editor, self._editor.offset_at(point)
        cursor = editor.cursorForPosition(point)
        if not editor.cursorRect(cursor).adjusted(-16, 0, 16, 0).contains(point):
            QToolTip.hideText()
            return
        paragraphs = [
            tooltip(
                "\n".join(
                    filter(
                        None,
                        [
                            sentence(each.message),
                            each.help,
                            "Alt+Return fixes it." * bool(each.fix),
                        ],
                    )
                )
            )
            for each in self._marks.problems_at(cursor.position())
        ]

        def show(found: Hover | None) -> None:
            own = (
                f"<pre>{escape(found.code)}</pre>{tooltip(found.about) * bool(found.about)}"
                if found
                else ""
            )
            QToolTip.showText(
                editor.viewport().mapToGlobal(point), "".join([*paragraphs, own]), editor
            )

        self._assistant.ask("hover", lambda *given: hover(analyse(*given), offset), show)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            self._describe(self._editor.viewport().mapFromGlobal(event.globalPos()))
            return True
        is_press = isinstance(event, QKeyEvent) and event.type() is QEvent.Type.KeyPress
        key = event.key() if isinstance(event, QKeyEvent) and is_press else None
        if key == Qt.Key.Key_Escape or event.type() in (QEvent.Type.FocusOut, QEvent.Type.Hide):
            self._close_signature()
        elif key in (Qt.Key.Key_ParenLeft, Qt.Key.Key_Comma):
            QTimer.singleShot(0, self, self.open_signature)
        return False


def _marked(signature: Signature) -> str:
    label, parameters, active = signature
    start, end = (0, 0) if active is None else parameters[active]
    return f"{escape(label[:start])}<b><u>{escape(label[start:end])}</u></b>{escape(label[end:])}"
