"""The dialogs of the File menu. None of them runs an event loop of its own."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from compiler.diagnostics.source import Syntax
from studio.errors import StudioError
from studio.formats.graphml import write_graphml
from studio.model.session import Session
from studio.model.time_words import describe_axes
from studio.ui.canvas.canvas import Canvas
from studio.ui.canvas.picture import write_picture

_QUERIES = "HashQL queries (*.hql *.jsonc);;All files (*)"
_Mode = QFileDialog.FileMode


class FileActions(QObject):
    def __init__(self, window: QWidget, session: Session, canvas: Canvas) -> None:
        super().__init__(window)
        self._window, self._session, self._canvas = window, session, canvas
        self._folder = ""

    def open_query(self) -> None:
        self._ask(
            "Open Query", _Mode.ExistingFile, _QUERIES, lambda paths: self.open_path(paths[0])
        )

    def open_path(self, path: Path, syntax: Syntax | None = None) -> None:
        self._reporting(partial(self._session.document.open, syntax=syntax), path)

    def save_query(self) -> None:
        if path := self._session.document.path:
            self._reporting(self._session.document.save, path)
        else:
            self.save_query_as()

    def save_query_as(self) -> None:
        self._ask_to_save(
            "Save Query",
            _QUERIES,
            "query.jsonc" if self._session.document.syntax is Syntax.JEXPR else "query.hql",
            partial(self._reporting, self._session.document.save),
        )

    def import_files(self) -> None:
        kinds = "Ontology and CSV files (*.json *.csv *.tsv)"
        self._ask("Import Files", _Mode.ExistingFiles, kinds, self._session.import_paths)

    def import_folder(self) -> None:
        self._ask("Import Folder", _Mode.Directory, "", self._session.import_paths)

    def export_picture(self) -> None:
        if (answer := self._session.answer) and (page := self._canvas.page()):
            caption = describe_axes(answer.result.axes, self._session.playhead)
            write = partial(self._session.export, partial(write_picture, page, caption))
            self._ask_to_save("Export Picture", "PNG pictures (*.png)", "graph.png", write)

    def export_graph(self, at_playhead: bool) -> None:
        if answer := self._session.answer:
            instant = self._session.playhead if at_playhead else None
            write = partial(
                self._session.export, partial(write_graphml, answer.result, instant=instant)
            )
            self._ask_to_save("Export Graph", "GraphML (*.graphml)", "graph.graphml", write)

    def _reporting(self, act: Callable[[Path], None], path: Path) -> None:
        try:
            act(path)
        except StudioError as error:
            self._session.report(error)

    def _ask_to_save(self, title: str, kinds: str, name: str, save: Callable[[Path], None]) -> None:
        self._ask(title, _Mode.AnyFile, kinds, lambda paths: save(paths[0]), name)

    def _ask(
        self,
        title: str,
        mode: QFileDialog.FileMode,
        kinds: str,
        accept: Callable[[list[Path]], None],
        name: str = "",
    ) -> None:
        dialog = QFileDialog(self._window, title, self._folder, kinds, fileMode=mode)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if name:
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.setDefaultSuffix(Path(name).suffix[1:])
            dialog.selectFile(name)

        def accepted(names: list[str]) -> None:
            self._folder = str(Path(names[0]).parent)
            accept([Path(each) for each in names])

        dialog.filesSelected.connect(accepted)
        dialog.open()
