"""Small buttons that stand for a part of the query, and rows of them that wrap."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QWidget

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.wording import sentence
from studio.ui.text import caption, code_font, tooltip

_GAP, _MARGIN = 5, 6


class ChipLook(NamedTuple):
    text: str
    is_code: bool = False
    problems: tuple[str, ...] = ()


def messages(problems: Iterable[Diagnostic]) -> tuple[str, ...]:
    return tuple(
        ". ".join(map(sentence, filter(None, [each.message, each.help]))) for each in problems
    )


def make_chip(look: ChipLook, act: Callable[[QPoint], None], most: int) -> QPushButton:
    """`act` is told where on the screen a menu would go."""
    chip = QPushButton(caption(look.text, most), autoDefault=True)
    chip.setObjectName("chip")
    chip.setProperty("tone", "code" if look.is_code else "plain")
    chip.setProperty("invalid", bool(look.problems))
    chip.setAccessibleName(f"{'Code: ' * look.is_code}{look.text}")
    chip.setToolTip(tooltip("\n".join([look.text[:600], *look.problems])))
    chip.setCursor(Qt.CursorShape.PointingHandCursor)
    if look.is_code:
        chip.setFont(code_font(chip.font()))
    chip.clicked.connect(lambda: act(chip.mapToGlobal(chip.rect().bottomLeft())))
    return chip


class ChipRow(QWidget):
    """It is as high as its lines need."""

    def __init__(self) -> None:
        super().__init__()
        self.items: Sequence[QWidget] = ()

    def fill(self, items: Sequence[QWidget]) -> None:
        """What it held, and is not given again, is deleted."""
        focused = next((at for at, each in enumerate(self.items) if each.hasFocus()), None)
        for old in set(self.items).difference(items):
            old.hide()
            old.deleteLater()
        self.items = items
        for item in items:
            if item.parentWidget() is not self:
                item.setParent(self)
            item.show()
        for earlier, later in pairwise(items):
            self.setTabOrder(earlier, later)
        if focused is not None and items and not any(each.hasFocus() for each in items):
            items[min(focused, len(items) - 1)].setFocus()
        self._arrange()

    def minimumSizeHint(self) -> QSize:
        return QSize(100, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        line = max((each.sizeHint().height() for each in self.items), default=0)
        x, y = _MARGIN, _GAP
        for item in self.items:
            size = item.sizeHint()
            if x > _MARGIN and x + size.width() > self.width() - _MARGIN:
                x, y = _MARGIN, y + line + _GAP
            item.setGeometry(x, y + (line - size.height()) // 2, size.width(), size.height())
            x += size.width() + _GAP
        self.setFixedHeight(y + line + _GAP if self.items else 0)
