"""One message across the top of the window. It never takes the focus, or blocks anything."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSizePolicy, QToolBar

from studio.model.session import Notice, Session
from studio.ui.appearance import Appearance, restyle
from studio.ui.text import plain_label, tooltip

_MOST_LINES = 13


class NoticeBar(QToolBar):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__("Message", movable=False)
        self.setObjectName("notice-bar")
        self.label = plain_label()
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.label.setWordWrap(True)
        close = appearance.icon_button("close", "Dismiss", self.hide)
        self._frame = QFrame()
        self._frame.setObjectName("notice")
        layout = QHBoxLayout(self._frame)
        layout.setContentsMargins(12, 4, 4, 4)
        layout.addWidget(self.label, 1)
        self.offer = QPushButton()
        self._act: Callable[[], None] = self.hide
        self.offer.clicked.connect(lambda: self._act())
        layout.addWidget(self.offer, 0, Qt.AlignmentFlag.AlignTop)
        layout.addWidget(close, 0, Qt.AlignmentFlag.AlignTop)
        self.addWidget(self._frame)
        self.toggleViewAction().setVisible(False)
        session.notified.connect(self._show)

    def _show(self, notice: Notice | None) -> None:
        self.setVisible(notice is not None)
        if notice is None:
            self.label.clear()
            return
        text, self._act = notice.offer or ("", self.hide)
        self.offer.setText(text)
        self.offer.setVisible(bool(text))
        lines = notice.text.split("\n")
        is_long = len(lines) > _MOST_LINES
        self.label.setText(
            "\n".join([*lines[:_MOST_LINES], "… (hover for the rest)"] if is_long else lines)
        )
        self.label.setToolTip(tooltip(notice.text) if is_long else "")
        restyle(self._frame, "tone", "error" if notice.is_error else "plain")
        # A toolbar does not ask its widgets for the height that wrapping needs.
        self.label.setFixedHeight(0)
        self.label.setFixedHeight(self.label.heightForWidth(self.window().width() - 80))
