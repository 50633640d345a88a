"""The toolbar."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton, QWidget

from studio.ui.appearance import Appearance


def add_toolbar(
    window: QMainWindow,
    appearance: Appearance,
    groups: list[dict[str, QAction | QMenu]],
    last: QWidget,
) -> None:
    """Each item comes under the name of its icon. The first stands out."""
    toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(18, 18))
    toolbar.setObjectName("toolbar")
    toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    toolbar.toggleViewAction().setVisible(False)
    for group in groups:
        for icon, item in group.items():
            if isinstance(item, QMenu):
                button = QToolButton(toolButtonStyle=toolbar.toolButtonStyle())
                button.setText(item.menuAction().iconText())
                button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
                button.setMenu(item)
                appearance.set_icon(button, icon)
                toolbar.addWidget(button)
            else:
                appearance.set_icon(item, icon, on_accent=not toolbar.actions())
                item.setIconVisibleInMenu(False)
                toolbar.addAction(item)
        toolbar.addSeparator()
    toolbar.widgetForAction(toolbar.actions()[0]).setObjectName("run")
    toolbar.addWidget(last)
    window.addToolBar(toolbar)
