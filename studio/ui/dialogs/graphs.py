"""Opens or creates a workspace, or connects to a server. It stays open until that has worked."""

import os
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from compiler.diagnostics.wording import sentence
from studio.errors import StudioError
from studio.locations import default_workspace
from studio.model.logins import ENCRYPTIONS, Login
from studio.model.remembered import Address, Folder
from studio.model.session import Session
from studio.store.workspace import Workspace
from studio.ui.appearance import restyle
from studio.ui.text import plain_label

_Button = QDialogButtonBox.StandardButton


class _WorkspacePage(QWidget):
    def __init__(self, recent: list[Address]) -> None:
        super().__init__()
        last = next(
            (each.path for each in recent if isinstance(each, Folder)), str(default_workspace())
        )
        self.folder, browse = QLineEdit(last), QPushButton("&Browse…", autoDefault=False)
        self.folder.setAccessibleName("Folder")
        about = plain_label(
            "A workspace is a folder that holds one graph. Name a new folder to create one.",
            "muted",
        )
        about.setWordWrap(True)
        row, rows = QHBoxLayout(), QVBoxLayout(self)
        row.addWidget(self.folder)
        row.addWidget(browse)
        rows.addWidget(about)
        rows.addLayout(row)
        rows.addStretch()
        browse.clicked.connect(self._browse)

    def address(self) -> Folder | None:
        text = self.folder.text().strip()
        is_usable = bool(text) and "\0" not in text
        return Folder(os.path.abspath(os.path.expanduser(text))) if is_usable else None  # noqa: PTH100, PTH111

    def _browse(self) -> None:
        dialog = QFileDialog(
            self, "Workspace", self.folder.text(), fileMode=QFileDialog.FileMode.Directory
        )
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(self.folder.setText)
        dialog.open()


class _ServerPage(QWidget):
    def __init__(self, recent: list[Address]) -> None:
        super().__init__()
        last = next(
            (each for each in recent if isinstance(each, Login)), Login("localhost", 5432, "", "")
        )
        self.host, self.database, self.user = map(QLineEdit, (last.host, last.database, last.user))
        self.port = QSpinBox(minimum=1, maximum=65535, value=last.port)
        self.password = QLineEdit(
            echoMode=QLineEdit.EchoMode.Password,
            placeholderText="Empty for that of the keyring, or for none",
        )
        self.keeps_password = QCheckBox("&Keep the password in the system's keyring")
        self.keeps_password.setChecked(True)
        self.encryption = QComboBox()
        self.encryption.addItems(ENCRYPTIONS)
        self.encryption.setCurrentText(last.encryption)
        form = QFormLayout(self)
        fields = {
            "&Host": self.host,
            "P&ort": self.port,
            "&Database": self.database,
            "&User": self.user,
            "&Encryption": self.encryption,
            "&Password": self.password,
        }
        for label, field in fields.items():
            field.setAccessibleName(label.replace("&", ""))
            form.addRow(label, field)
        form.addRow("", self.keeps_password)

    def address(self) -> Login | None:
        host, database, user = (
            each.text().strip() for each in (self.host, self.database, self.user)
        )
        login = Login(host, self.port.value(), database, user, self.encryption.currentText())
        return login if host and database and user else None


class GraphDialog(QDialog):
    def __init__(self, owner: QWidget, session: Session) -> None:
        super().__init__(owner)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Open Graph")
        self._session, self._is_waiting, recent = session, False, session.desk.graphs.items
        self.workspace, self.server = _WorkspacePage(recent), _ServerPage(recent)
        self.pages = QTabWidget()
        self.pages.setAccessibleName("Kind of graph")
        self.pages.addTab(self.workspace, "&Workspace")
        self.pages.addTab(self.server, "PostgreSQL &Server")
        self.message = plain_label()
        self.message.setWordWrap(True)
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.go = buttons.button(_Button.Ok)
        rows = QVBoxLayout(self)
        for widget in (self.pages, self.message, buttons):
            rows.addWidget(widget)
        self.resize(520, 340)
        for field in self.findChildren(QLineEdit):
            field.textChanged.connect(self._describe)
        self.pages.currentChanged.connect(self._describe)
        buttons.accepted.connect(self._open)
        buttons.rejected.connect(self.reject)
        self.rejected.connect(self._give_up)
        self._describe()

    def _address(self) -> Address | None:
        return (
            self.server if self.pages.currentWidget() is self.server else self.workspace
        ).address()

    def _describe(self) -> None:
        address, action, remark = self._address(), "Open", ""
        if self.pages.currentWidget() is self.server:
            action, remark = (
                "Connect",
                "The graph is in the schema `hashql`, which is created if need be.",
            )
        elif isinstance(address, Folder) and not Workspace(Path(address.path)).exists:
            action, remark = "Create", "There is no workspace there yet. A new one starts empty."
        self.go.setText(action)
        self.go.setEnabled(address is not None)
        self._say(remark, "muted")

    def _say(self, text: str, tone: str) -> None:
        self.message.setText(text)
        restyle(self.message, "tone", tone)

    def _open(self) -> None:
        if address := self._address():
            self._set_waiting(True)
            self._say("Opening…", "muted")
            password, keeps = self.server.password.text(), self.server.keeps_password.isChecked()
            self._session.open_address(address, password, keeps, done=self._finish)

    def _finish(self, error: StudioError | None) -> None:
        self._set_waiting(False)
        if error:
            self._say(sentence(str(error)), "error")
        else:
            self.accept()

    def _set_waiting(self, is_waiting: bool) -> None:
        self._is_waiting = is_waiting
        for widget in (self.pages, self.go):
            widget.setEnabled(not is_waiting)

    def _give_up(self) -> None:
        if self._is_waiting:
            self._session.stop()
