"""The real window, worked with mouse and keys."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu

from compiler.temporal.instants import parse_instant
from studio.model.launch import Launch
from studio.model.session import Session
from studio.ui.changing.dialog import ChangeDialog
from studio.ui.importing.wizard import ImportWizard
from studio.ui.window import Window

LEFT = Qt.MouseButton.LeftButton


def lines_of(tree):
    items = map(tree.topLevelItem, range(tree.topLevelItemCount()))
    return [[item.text(column) for column in range(tree.columnCount())] for item in items]


class User:
    def __init__(self, qtbot, choice, *launch, **options):
        self.qtbot, self.session = qtbot, Session(choice)
        self.window = Window(self.session)
        self.docks, self.bar = self.window.docks, self.window.docks.time_bar
        self.window.resize(1280, 800)
        self.window.start(Launch(*launch, **options))
        self.window.activateWindow()
        self.wait()

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)

    def wait(self):
        self.until(lambda: self.session.activity is None)

    def close(self):
        self.window.close()
        closing = asyncio.ensure_future(self.session.close())
        self.until(closing.done)
        closing.result()

    @property
    def notice(self):
        return self.window.notice.label.text() if self.window.notice.isVisible() else ""

    def action(self, text):
        [action] = [
            each
            for each in self.window.findChildren(QAction)
            if each.text().replace("&", "") == text
        ]
        return action

    def choose(self, text):
        assert self.action(text).isEnabled()
        self.action(text).trigger()

    def choose_with_file(self, text, path):
        self.choose(text)
        [dialog] = [each for each in self.window.findChildren(QFileDialog) if each.isVisible()]
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        dialog.focusWidget().setText(str(path))
        dialog.accept()
        self.until(lambda: not self.window.findChildren(QFileDialog))

    def dialog(self, kind):
        self.until(lambda: [each for each in self.window.findChildren(kind) if each.isVisible()])
        return next(each for each in self.window.findChildren(kind) if each.isVisible())

    def wizard(self):
        """Once it has tried the import as it stands."""
        wizard = self.dialog(ImportWizard)
        self.until(lambda: not wizard.plan.slot.busy)
        return wizard

    def finish_import(self):
        self.qtbot.mouseClick(self.wizard().go, LEFT)
        self.wait()

    def preview(self):
        """The message of the dialog that changes the graph, and its list."""
        dialog = self.dialog(ChangeDialog)
        self.until(lambda: not dialog.message.text().endswith("…"))
        return dialog.message.text(), lines_of(dialog.effect)

    def save(self, reason=""):
        dialog = self.dialog(ChangeDialog)
        self.preview()
        assert dialog.save.isEnabled(), dialog.message.text()
        dialog.reason.setText(reason)
        self.qtbot.mouseClick(dialog.save, LEFT)
        self.wait()

    def write(self, text):
        self.docks.editor.setFocus()
        self.docks.editor.selectAll()
        self.docks.editor.insertPlainText(text)

    def run(self, text):
        self.write(text)
        self.choose("Run")
        self.wait()

    def type_into(self, field, text):
        field.setFocus()
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)
        self.wait()

    def drag(self, track, *times):
        """Yields at each time, with the button still down."""
        points = [QPoint(round(track.x_of(parse_instant(time))), 15) for time in times]
        self.qtbot.mousePress(track, LEFT, pos=points[0])
        for point in points:
            self.qtbot.mouseMove(track, point)
            self.qtbot.wait(5)
            yield
        self.qtbot.mouseRelease(track, LEFT, pos=points[-1])

    def pull(self, widget, start, end, modifier=Qt.KeyboardModifier.NoModifier):
        steps = (
            (QEvent.Type.MouseButtonPress, start, LEFT, LEFT),
            (QEvent.Type.MouseMove, end, Qt.MouseButton.NoButton, LEFT),
            (QEvent.Type.MouseButtonRelease, end, LEFT, Qt.MouseButton.NoButton),
        )
        for kind, point, *buttons in steps:
            event = QMouseEvent(kind, point, widget.mapToGlobal(point), *buttons, modifier)
            QApplication.sendEvent(widget, event)

    def table(self):
        model = self.docks.results.table.model()
        columns = range(model.columnCount())
        return [
            [model.index(row, column).data() for column in columns]
            for row in range(model.rowCount())
        ]

    def nodes(self):
        """Where each node on the canvas is, by its label."""
        frame = self.session.frame
        return {frame.label(node): self.docks.canvas.position_of(node) for node in frame.nodes}

    def colour_at(self, point):
        return self.docks.canvas.grab().toImage().pixelColor(point).name()

    def click_canvas(self, point, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.mouseClick(self.docks.canvas, LEFT, modifier, point)

    def problems(self):
        problems = self.docks.problems
        return [problems.item(row).text() for row in range(problems.count())]

    def underlined(self):
        marks = self.docks.editor.extraSelections()
        return [each.cursor.selectedText() for each in marks if each.format.underlineStyle().value]

    def expected(self, graph, text, **axes):
        """What the engine answers to a text, with no window."""
        with ThreadPoolExecutor() as elsewhere:  # this thread has its event loop already
            return elsewhere.submit(graph.values, text, **axes).result()

    def tabs(self):
        bar = self.docks.queries.bar
        return [bar.tabText(position) for position in range(bar.count())]

    def press(self, *keys):
        """Such as `Ctrl+Z`. They go through the window, and so through its shortcuts."""
        for key in keys:
            top = (
                QApplication.activePopupWidget() or QApplication.activeModalWidget() or self.window
            )
            if not isinstance(top, QMenu):
                top.activateWindow()
                self.until(top.isActiveWindow)
            QTest.keySequence(top.windowHandle(), QKeySequence(key))
