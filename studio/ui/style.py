"""Qt's Fusion style, with icons that can be seen on a dark theme."""

from functools import cache

from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QProxyStyle, QStyle, QStyleOption, QWidget

from studio.ui import icons

_Standard = QStyle.StandardPixmap
_FOR_ANY_THEME = "#7c8594"
"""For an icon that Qt asks for only once."""
_ICONS = {
    _Standard.SP_TitleBarCloseButton: "close",
    _Standard.SP_TitleBarNormalButton: "open-in-new",
    _Standard.SP_ArrowBack: "arrow-left",
    _Standard.SP_ArrowForward: "arrow-right",
    _Standard.SP_FileDialogToParent: "arrow-up",
}


class Style(QProxyStyle):
    """Fusion on every system, since the native styles ignore parts of a palette."""

    def __init__(self) -> None:
        super().__init__("Fusion")

    def standardIcon(
        self,
        icon: QStyle.StandardPixmap,
        option: QStyleOption | None = None,
        widget: QWidget | None = None,
    ) -> QIcon:
        if icon.name.startswith("SP_Dialog"):
            return QIcon()  # a button's word is enough
        if icon is _Standard.SP_TabCloseButton:
            return _icon("close", _FOR_ANY_THEME)
        if icon not in _ICONS:
            return super().standardIcon(icon, option, widget)
        colour = QApplication.palette().color(QPalette.ColorRole.Text)
        return _icon(_ICONS[icon], colour.name())


@cache
def _icon(name: str, colour: str) -> QIcon:
    """Every dock asks again whenever it changes."""
    return icons.icon(name, QColor(colour))
