"""A mouse whose events enter at the window, so that Qt itself finds the widget and grabs it."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QMenu

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def at(widget, point=None):
    """A window and a point in it. By default the middle of the widget."""
    window = widget.window()
    return window.windowHandle(), widget.mapTo(window, point or widget.rect().center())


def at_item(view, item):
    return at(view.viewport(), view.visualItemRect(item).center())


class Pointer:
    def __init__(self, user):
        self.user = user

    def click(self, place):
        QTest.mouseMove(*place)
        QTest.mouseClick(place[0], LEFT, PLAIN, place[1])

    def double_click(self, place):
        QTest.mouseDClick(place[0], LEFT, PLAIN, place[1])

    def drag(self, start, end):
        """`end` is called once the drag is under way, since that may open a panel."""
        window, point = start
        QTest.mousePress(window, LEFT, PLAIN, point)
        QTest.mouseMove(window, point + QPoint(-20, 0))
        self.user.qtbot.wait(10)
        QTest.mouseMove(window, (point := end()[1]))
        QTest.mouseRelease(window, LEFT, PLAIN, point)

    def menu(self):
        self.user.until(lambda: isinstance(QApplication.activePopupWidget(), QMenu))
        return QApplication.activePopupWidget()

    def offered(self):
        return [_plain(each) for each in self.menu().actions() if each.text() and each.isVisible()]

    def pick(self, *texts):
        """In the open menu, and then in its submenus."""
        for text in texts:
            menu = self.menu()
            [action] = [each for each in menu.actions() if _plain(each) == text]
            self.click(at(menu, menu.actionGeometry(action).center()))
            self.user.until(lambda menu=menu: QApplication.activePopupWidget() is not menu)

    def dialog(self):
        def shown():
            return [each for each in self.user.window.findChildren(QDialog) if each.isVisible()]

        self.user.until(shown)
        return shown()[-1]


def _plain(action):
    return action.text().replace("&", "")
