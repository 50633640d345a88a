"""The dialogs of the File menu. None of them runs an event loop of its own."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TypeAlias

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from studio.engine.query import SUFFIXES as QUERY_SUFFIXES
from studio.errors import StudioError
from studio.formats.exporter import TITLES
from studio.formats.sources import SUFFIXES
from studio.model.comparison import write_differences
from studio.model.document import Document
from studio.model.opening import is_query_file, open_file
from studio.model.remembered import Folder
from studio.model.session import Session
from studio.store.workspace import Workspace
from studio.ui.canvas.canvas import Canvas
from studio.ui.drawings import Drawing
from studio.ui.exports import Export, Scope
from studio.ui.importing.wizard import ImportWizard

_QUERIES = "Queries (*.hql *.jsonc *.qrl);;All files (*)"
_Mode = QFileDialog.FileMode
_Answer: TypeAlias = QMessageBox.StandardButton


class FileActions(QObject):
    def __init__(self, window: QWidget, session: Session, canvas: Canvas) -> None:
        super().__init__(window)
        self._window, self._session, self._canvas = window, session, canvas
        self._folder = ""

    def open_query(self) -> None:
        def open_all(paths: list[Path]) -> None:
            for path in paths:
                open_file(self._session, path)

        self._ask("Open Query", _Mode.ExistingFiles, _QUERIES, open_all)

    def save_query(self, document: Document, then: Callable[[], None] = lambda: None) -> None:
        if document.path:
            self._save(document, then, document.path)
        else:
            self.save_query_as(document, then)

    def save_query_as(self, document: Document, then: Callable[[], None] = lambda: None) -> None:
        name = "query" + next(
            each for each, own in QUERY_SUFFIXES.items() if own is document.syntax
        )
        self._ask_to_save("Save Query", _QUERIES, name, partial(self._save, document, then))

    def close_query(self, document: Document) -> None:
        close = partial(self._session.tabs.close, document)
        if not (document.modified and document.text.strip()):
            close()
            return
        answers = {_Answer.Save: partial(self.save_query, document, close), _Answer.Discard: close}
        self._confirm("Close Query", f"“{document.title}” has changes that are not saved.", answers)

    def take_dropped(self, paths: list[Path]) -> None:
        session, data = self._session, list[Path]()
        for path in paths:
            if Workspace(path).exists:
                session.open_address(Folder(str(path)))
            elif is_query_file(path):
                open_file(session, path)
            else:
                data.append(path)
        if data:
            self._import(data)

    def _save(self, document: Document, then: Callable[[], None], path: Path) -> None:
        try:
            document.save(path)
        except StudioError as error:
            self._session.report(error)
        else:
            self._session.desk.files.add(str(path))
            then()

    def _confirm(
        self, title: str, text: str, answers: Mapping[_Answer, Callable[[], None]]
    ) -> None:
        box = QMessageBox(QMessageBox.Icon.NoIcon, title, text, _Answer.Cancel, self._window)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setTextFormat(Qt.TextFormat.PlainText)
        for answer, act in answers.items():
            box.addButton(answer).clicked.connect(lambda _=False, act=act: act())
        box.open()

    def choose_data_folder(self) -> None:
        use = self._session.document.use_data_in
        self._ask("Folder of Quirrel's Files", _Mode.Directory, "", lambda paths: use(paths[0]))

    def import_files(self) -> None:
        kinds = f"Data and ontology files (*{' *'.join(SUFFIXES)} *.zip);;All files (*)"
        self._ask("Import Files", _Mode.ExistingFiles, kinds, self._import)

    def import_folder(self) -> None:
        self._ask("Import Folder", _Mode.Directory, "", self._import)

    def _import(self, paths: list[Path]) -> None:
        ImportWizard(self._window, self._session, paths).open()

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

    def export_plot(self, picture: Drawing | None) -> None:
        if picture:
            kinds = "PNG image (*.png);;SVG drawing (*.svg);;CSV (*.csv)"
            write = partial(self._session.export, picture.write)
            self._ask_to_save("Export the Plot", kinds, "plot.png", write)

    def copy_picture(self) -> None:
        if page := self._canvas.page():
            picture = Export.of(Scope.MOMENT, self._session, page).picture()
            QGuiApplication.clipboard().setImage(picture.image())
            self._session.remarked.emit("Copied the picture.")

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
