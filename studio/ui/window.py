"""The main window."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QCloseEvent, QIcon
from PySide6.QtWidgets import QMainWindow

from studio.locations import ICON
from studio.model.launch import Launch
from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.docks import Docks
from studio.ui.file_actions import FileActions
from studio.ui.menus import Menus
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
        self._menus = Menus(self, session, self.appearance, self.docks, self._files)
        self.notice = NoticeBar(session, self.appearance)
        self.addToolBarBreak()
        self.addToolBar(self.notice)
        self.setStatusBar(Status(session))

        room = self.screen().availableSize()
        self.resize(min(1440, max(room.width(), 1024)), min(900, max(room.height() - 40, 640)))
        self.docks.arrange()
        self._settings.restore_panels(self)
        self._settings.restore_chart(self.docks.time_bar.chart)
        self.notice.hide()
        self.docks.show_inputs_if_any()
        for signal in (session.document.edited, session.document.saved, session.graph_changed):
            signal.connect(self._show_title)
        self._show_title()

    def start(self, launch: Launch) -> None:
        """Shows the window at once. The graph opens behind it."""
        self.show()
        self.docks.editor.setFocus()
        self._settings.restore_draft(self.session.document)
        if launch.file:
            self._files.open_path(launch.file, launch.syntax)
            self.session.document.preset_inputs(launch.inputs)
        if launch.request:
            self.session.timeline.start_from(launch.request)
        self.session.open_graph(keep_axes=launch.request is not None)

    def _show_title(self) -> None:
        document, graph = self.session.document, self.session.graph
        name = f"{document.path.name if document.path else 'Query'}{' •' * document.modified}"
        self.setWindowTitle(" – ".join([name, *([graph.title] if graph else []), "HashQL Studio"]))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.session.timeline.set_playing(False)
        chart = self.docks.time_bar.chart
        self._settings.save(self, self.appearance.name, self.session.document, chart)
        super().closeEvent(event)
        self.closed.emit()
