"""The dialogs of the File menu. None of them runs an event loop of its own."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from compiler.diagnostics.source import Syntax
from studio.errors import StudioError
from studio.formats.exporter import TITLES
from studio.model.comparison import write_differences
from studio.model.session import Session
from studio.ui.canvas.canvas import Canvas
from studio.ui.exports import Export, Scope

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
        kinds = "Ontology, CSV and zip files (*.json *.csv *.tsv *.zip)"
        self._ask("Import Files", _Mode.ExistingFiles, kinds, self._session.import_paths)

    def import_folder(self) -> None:
        self._ask("Import Folder", _Mode.Directory, "", self._session.import_paths)

    def export(self, scope: Scope, suffix: str = ".graphml") -> None:
        if page := self._canvas.page():
            write = partial(self._session.export, Export.of(scope, self._session, page).write)
            order = sorted(TITLES, key=lambda each: each != suffix)
            kinds = ";;".join(f"{TITLES[each]} (*{each})" for each in order)
            self._ask_to_save(f"Export {scope.value}", kinds, f"graph{suffix}", write)

    def export_changes(self) -> None:
        if (frame := self._session.frame) and frame.earlier_versions is not None:
            write = partial(self._session.export, partial(write_differences, frame))
            self._ask_to_save("Export Changes", "CSV (*.csv)", "changes.csv", write)

    def copy_picture(self) -> None:
        if page := self._canvas.page():
            picture = Export.of(Scope.MOMENT, self._session, page).picture()
            QGuiApplication.clipboard().setImage(picture.image())
            self._session.remarked.emit("Copied the picture.")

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
            dialog.filterSelected.connect(partial(_follow_filter, dialog))

        def accepted(names: list[str]) -> None:
            self._folder = str(Path(names[0]).parent)
            accept([Path(each) for each in names])

        dialog.filesSelected.connect(accepted)
        dialog.open()


def _follow_filter(dialog: QFileDialog, kind: str) -> None:
    if only := re.search(r"\(\*\.(\w+)\)", kind):
        dialog.setDefaultSuffix(only[1])
