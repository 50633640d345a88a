"""The main window."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QApplication, QMainWindow

from studio.errors import StudioError
from studio.locations import ICON
from studio.model.launch import Launch
from studio.model.opening import open_file
from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.docks import Docks
from studio.ui.file_actions import FileActions
from studio.ui.garbage import Collector
from studio.ui.menus.bar import add_menus
from studio.ui.panels.notice import NoticeBar
from studio.ui.panels.status import Status
from studio.ui.settings import Settings


class Window(QMainWindow):
    closed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setWindowIcon(QIcon(str(ICON)))
        self.session = session
        self._settings = Settings()
        self.appearance = Appearance(self, self._settings.theme)
        self.docks = Docks(self, session, self.appearance)
        self._files = FileActions(self, session, self.docks.canvas)
        self.notice = NoticeBar(session, self.appearance)
        self.setStatusBar(Status(session))
        self.setAcceptDrops(True)

        room = self.screen().availableSize()
        self.resize(min(1440, max(room.width(), 1024)), min(900, max(room.height() - 40, 640)))
        chart = self.docks.time_bar.chart
        session.refreshes = self._settings.refreshes
        add_menus(self, session, self.appearance, self.docks, self._files)
        self.addToolBarBreak()
        self.addToolBar(self.notice)
        self.docks.arrange()
        self._settings.restore(self, chart)
        self._save_settings = self._settings.keep(self, session, chart, self.appearance)
        self.notice.hide()
        self.docks.show_inputs_if_any()
        for signal in (session.tabs.changed, session.graph_changed):
            signal.connect(self._show_title)
        self._show_title()
        if (application := QApplication.instance()) and (
            collector := application.findChild(Collector)
        ):
            session.tabs.edited.connect(collector.put_off)

    def start(self, launch: Launch) -> None:
        """Shows the window at once. The graph opens behind it."""
        session = self.session
        try:
            session.desk.open()
        except StudioError as error:
            session.report(error)
        self.show()
        self.docks.editor.setFocus()
        if launch.file and open_file(session, launch.file, launch.syntax):
            session.document.preset_inputs(launch.inputs)
            if launch.data:
                session.document.use_data_in(launch.data)
        if launch.request:
            session.timeline.start_from(launch.request)
        session.start()

    def _show_title(self) -> None:
        document, graph = self.session.document, self.session.graph
        name = f"{document.title}{' •' * document.modified}"
        self.setWindowTitle(" – ".join([name, *([graph.title] if graph else []), "HashQL Studio"]))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = (url for url in event.mimeData().urls() if url.isLocalFile())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self._files.take_dropped([Path(url.toLocalFile()) for url in urls])

    def closeEvent(self, event: QCloseEvent) -> None:
        self.session.timeline.set_playing(False)
        self._save_settings()
        self.session.desk.close()
        super().closeEvent(event)
        self.closed.emit()
