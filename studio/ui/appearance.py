"""The theme in force, applied to Qt's own widgets and offered to ours."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QAbstractButton, QApplication, QToolButton, QWidget

from studio.model.theme import Theme, load_theme, theme_names
from studio.ui import icons

SYSTEM = "system"

_STYLE = """
    QMainWindow::separator {{ background: {t.divider}; width: 5px; height: 5px; }}
    QMainWindow::separator:hover {{ background: {t.accent}; }}
    QDockWidget {{ color: {t.muted}; font-weight: bold; }}
    QDockWidget::title {{ background: {t.raised}; padding: 4px 8px; }}
    QTabBar::tab {{
        color: {t.muted}; padding: 1px 12px; border: none; border-top: 2px solid transparent;
    }}
    QTabBar::tab:selected {{ color: {t.text}; background: {t.base}; border-top-color: {t.accent}; }}
    QToolBar {{ border: none; spacing: 4px; padding: 3px 4px; }}
    QPlainTextEdit, QTextBrowser, QTableView, QListWidget {{ border: none; }}
    QTreeView, QGraphicsView {{ border: none; }}
    QTreeView::item {{ padding: 1px 5px 1px 0; }}
    QTreeView::item:selected {{ background: {t.selection}; color: {t.text}; }}
    QHeaderView::section {{
        background: {t.base}; color: {t.muted}; padding: 3px 6px;
        border: none; border-bottom: 1px solid {t.border};
    }}
    QMenu {{ background: {t.raised}; border: 1px solid {t.border}; padding: 3px; }}
    QMenu::item:selected {{ background: {t.selection}; color: {t.text}; }}
    QToolButton::menu-indicator {{ image: none; }}
    QCheckBox::indicator:unchecked {{ border: 1px solid {t.muted}; border-radius: 2px; }}
    QSpinBox {{ qproperty-buttonSymbols: NoButtons; }}
    QLineEdit, QSpinBox {{ border: 1px solid {t.border}; border-radius: 3px; padding: 2px 4px; }}
    QLineEdit:focus, QSpinBox:focus {{ border-color: {t.accent}; }}
    QScrollArea, QTabWidget::pane {{ border: none; }}
    QLineEdit[invalid="true"] {{ border-color: {t.error}; }}
    QLabel[tone="muted"] {{ color: {t.muted}; }}
    QLabel[tone="error"] {{ color: {t.error}; }}
    QToolButton#run {{
        background: {t.accent}; color: {t.on_accent}; font-weight: bold;
        border: none; border-radius: 4px; padding: 3px 8px 3px 4px;
    }}
    QFrame#notice {{ background: {t.base}; border-left: 4px solid {t.accent}; }}
    QFrame#notice[tone="error"] {{ border-left-color: {t.error}; }}
    QDialog QTreeView {{ border: 1px solid {t.border}; }}
    QDialog QListWidget, QDialog QPlainTextEdit {{ border: 1px solid {t.border}; }}
    QFrame#popup, QLabel#popup {{ background: {t.base}; border: 1px solid {t.muted}; }}
    QFrame#card {{ background: {t.raised}; border: 2px solid {t.border}; border-radius: 6px; }}
    QFrame#card[shape="link"] {{ background: {t.base}; border-radius: 13px; }}
    QFrame#card[standing="optional"] {{ border: 2px dashed {t.muted}; }}
    QFrame#card[standing="forbidden"] {{ border: 2px dotted {t.error}; }}
    QFrame#card:focus, QFrame#card:hover, QFrame#card[fits="true"] {{ border-color: {t.accent}; }}
    QPushButton#chip {{
        background: {t.selection}; color: {t.text}; text-align: left;
        border: 1px solid {t.selection}; border-radius: 4px; padding: 1px 5px;
    }}
    QPushButton#chip[tone="code"] {{ background: {t.base}; border-color: {t.muted}; }}
    QPushButton#chip[invalid="true"] {{ border: 2px solid {t.error}; }}
    QPushButton#chip:focus, QPushButton#chip:hover {{ border-color: {t.accent}; }}
    QToolTip {{ background: {t.raised}; color: {t.text}; border: 1px solid {t.border}; }}
"""


class Appearance(QObject):
    changed = Signal()

    def __init__(self, window: QWidget, name: str) -> None:
        super().__init__(window)
        self._window = window
        self._icons: dict[QAction | QAbstractButton, tuple[str, bool]] = {}
        self.name = name if name in theme_names() else SYSTEM
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)
        QGuiApplication.styleHints().accessibility().contrastPreferenceChanged.connect(self._apply)
        self._apply()

    @property
    def theme(self) -> Theme:
        return load_theme(self.name if self.name != SYSTEM else _system_theme())

    def choose(self, name: str) -> None:
        self.name = name
        self._apply()

    def set_icon(
        self, owner: QAction | QAbstractButton, icon: str, on_accent: bool = False
    ) -> None:
        """A Material Design icon that follows the theme."""
        theme = self.theme
        self._icons[owner] = icon, on_accent
        colour = theme.on_accent if on_accent else theme.text
        owner.setIcon(icons.icon(icon, QColor(colour), _faded(theme)))

    def icon_button(self, icon: str, name: str, act: Callable[[], None]) -> QToolButton:
        button = QToolButton(autoRaise=True)
        button.setAccessibleName(name)
        button.setToolTip(name)
        button.clicked.connect(lambda: act())
        self.set_icon(button, icon)
        return button

    def _apply(self) -> None:
        # Widgets under a style sheet keep the palette that they had when it was set.
        self._window.setStyleSheet("")
        QApplication.setPalette(_palette(self.theme))
        self._window.setStyleSheet(_STYLE.format(t=self.theme))
        for owner, (icon, on_accent) in self._icons.items():
            self.set_icon(owner, icon, on_accent)
        self.changed.emit()


def _system_theme() -> str:
    hints = QGuiApplication.styleHints()
    if hints.accessibility().contrastPreference() is Qt.ContrastPreference.HighContrast:
        return "high-contrast"
    return "dark" if hints.colorScheme() is Qt.ColorScheme.Dark else "light"


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Sets a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def _faded(theme: Theme) -> QColor:
    colour = QColor(theme.muted)
    colour.setAlpha(130)
    return colour


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.raised), QColor(theme.window))
    colours = {
        theme.text: (role.WindowText, role.Text, role.ButtonText, role.HighlightedText),
        theme.muted: (role.PlaceholderText,),
        theme.selection: (role.Highlight,),
        theme.accent: (role.Link, role.LinkVisited, role.Accent),
        theme.window: (role.AlternateBase,),
    }
    palette.setColor(role.Base, QColor(theme.base))
    for colour, roles in colours.items():
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, _faded(theme))
    return palette
