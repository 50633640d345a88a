"""A tab for each open document."""

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabBar, QWidget

from compiler.diagnostics.source import Span
from studio.model.document import Document
from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.editor.find_bar import FindBar
from studio.ui.editor.page import Page
from studio.ui.text import caption, tooltip
from studio.ui.widgets import stacked


class QueryTabs(QWidget):
    new_wanted = Signal()
    closing_wanted = Signal(Document)

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._tabs, self._appearance = session, session.tabs, appearance
        self._pages: dict[Document, Page] = {}
        self._labels: list[tuple[str, str]] = []
        self.commands: list[QAction] = []
        """For the editor's context menu."""
        self.bar = QTabBar(movable=True, tabsClosable=True, expanding=False, drawBase=False)
        self.bar.setAccessibleName("Open queries")
        self.bar.setElideMode(Qt.TextElideMode.ElideRight)
        self._stack, self.find_bar = QStackedWidget(), FindBar(lambda: self.page, appearance)
        top = QHBoxLayout()
        top.addWidget(self.bar, 1)
        top.addWidget(appearance.icon_button("plus", "New query", self.new_wanted.emit))
        stacked(self, self._stack, self.find_bar).insertLayout(0, top)

        self.bar.currentChanged.connect(lambda at: self._tabs.select(self._tabs.documents[at]))
        self.bar.tabMoved.connect(self._tabs.move)
        self.bar.tabCloseRequested.connect(
            lambda at: self.closing_wanted.emit(self._tabs.documents[at])
        )
        self._tabs.changed.connect(self._show)
        self._tabs.checked.connect(self.find_bar.refresh)
        self._show()

    @property
    def page(self) -> Page:
        return self._pages[self._tabs.current]

    def reveal(self, span: Span) -> None:
        self.page.editor.select(span.start, span.end)
        self.page.editor.setFocus()

    def _show(self) -> None:
        documents, had_focus = (
            self._tabs.documents,
            self._stack.isAncestorOf(self.window().focusWidget() or self),
        )
        for document in documents:
            if document not in self._pages:
                self._add_page(document)
        editor = self.page.editor
        if self._stack.currentWidget() is not editor:
            self._stack.setCurrentWidget(editor)
            self.setFocusProxy(editor)
            self.page.marks.show_found([])
            if had_focus:
                editor.setFocus()
        for document in self._pages.keys() - documents:
            self._pages.pop(document).editor.deleteLater()
        labels = [
            (f"{caption(each.title, 28)}{' •' * each.modified}", str(each.path or each.title))
            for each in documents
        ]
        with QSignalBlocker(self.bar):
            if labels != self._labels:
                self._label(labels)
            self.bar.setCurrentIndex(documents.index(self._tabs.current))

    def _label(self, labels: list[tuple[str, str]]) -> None:
        self._labels = labels
        while self.bar.count() > len(labels):
            self.bar.removeTab(0)
        while self.bar.count() < len(labels):
            self.bar.addTab("")
        for position, (text, whole) in enumerate(labels):
            self.bar.setTabText(position, text)
            self.bar.setTabToolTip(position, tooltip(whole))
            for side in QTabBar.ButtonPosition:
                if button := self.bar.tabButton(position, side):
                    button.setAccessibleName(f"Close {text}")

    def _add_page(self, document: Document) -> None:
        self._pages[document] = page = Page(document, self._session.assistant, self._appearance)
        page.editor.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        page.editor.customContextMenuRequested.connect(self._offer_commands)
        self._stack.addWidget(page.editor)

    def _offer_commands(self, point: QPoint) -> None:
        editor = self.page.editor
        if not editor.textCursor().hasSelection() and not editor.cursorRect().contains(point):
            editor.setTextCursor(editor.cursorForPosition(point))
        menu = editor.createStandardContextMenu()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.insertActions(menu.insertSeparator(menu.actions()[0]), self.commands)
        menu.popup(editor.viewport().mapToGlobal(point))
