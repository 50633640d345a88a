"""The types by inheritance. Each opens to show its properties, links and versions."""

from collections.abc import Iterator, Mapping

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
)

from compiler.diagnostics.wording import printable
from studio.model.catalogue import Detail, Entry
from studio.ui.text import tooltip

_TYPE, _PROPERTY = Qt.ItemDataRole.UserRole.value, Qt.ItemDataRole.UserRole.value + 1
_MOST_PLACES = 4
"""A type with several parents stands under each, but only so often."""


class TypeTree(QTreeWidget):
    """It drags a type itself: Qt's own drag would run an event loop inside ours."""

    dragged = Signal(QPoint)
    dropped = Signal(str, QPoint)
    """Points are on the screen."""
    entered_on = Signal(QTreeWidgetItem)
    """By key. On some desktops `itemActivated` follows a single click, and so each drag."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Types")
        self.setAccessibleDescription(
            "Return queries a type, and the context menu adds it to the builder."
        )
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setExpandsOnDoubleClick(False)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.entries: Mapping[str, Entry] = {}
        self._items: dict[str, list[QTreeWidgetItem]] = {}
        self._held: tuple[Entry, QPoint] | None = None
        self._is_dragging = False

    def entry_of(self, item: QTreeWidgetItem | None) -> Entry | None:
        return self.entries.get(item.data(0, _TYPE)) if item else None

    def item_of(self, base: str) -> QTreeWidgetItem:
        return self._items[base][0]

    def show_entries(self, entries: Mapping[str, Entry]) -> None:
        self.clear()
        self.entries, self._items = entries, {base: [] for base in entries}
        for title, is_link in (("Entities", False), ("Links", True)):
            roots = [
                each
                for each in entries.values()
                if each.is_link is is_link and not {*each.parents} - {each.base}
            ]
            if roots:
                group = self._muted(QTreeWidgetItem(self, [title]))
                group.setExpanded(True)
                for entry in roots:
                    self._add(group, entry)

    def show_counts(self, counts: Mapping[str, int] | None) -> None:
        for base, items in self._items.items():
            for item in items:
                item.setText(1, "" if counts is None else f"{counts.get(base, 0):,}")

    def narrow(self, text: str) -> bool:
        """To the types that mention it, and those above them. Whether there are any."""

        def is_kept(item: QTreeWidgetItem) -> bool:
            below = [is_kept(each) for each in _children(item) if self.entry_of(each)]
            kept = any(below) or bool((entry := self.entry_of(item)) and entry.mentions(text))
            item.setHidden(not kept)
            return kept

        groups = [is_kept(each) for each in _children(self.invisibleRootItem())]
        return any(groups)

    def reveal(self, url: str) -> None:
        """An entity type or a property type, by its base URL."""
        for item in _descendants(self.invisibleRootItem()):
            if url in (item.data(0, _TYPE), item.data(0, _PROPERTY)):
                self.setCurrentItem(item)
                item.setExpanded(True)
                return

    def recolour(self) -> None:
        for item in _descendants(self.invisibleRootItem()):
            if not self.entry_of(item):
                self._muted(item)

    def _add(self, parent: QTreeWidgetItem, entry: Entry) -> None:
        if len(self._items[entry.base]) == _MOST_PLACES:
            return
        item = QTreeWidgetItem(parent, [printable(entry.name)])
        item.setData(0, _TYPE, entry.base)
        item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        item.setToolTip(0, tooltip("\n".join(filter(None, [entry.about, entry.base]))))
        item.setToolTip(1, "How many there are at the current moment, with those of its subtypes")
        self._items[entry.base].append(item)
        heirs = [
            each
            for each in self.entries.values()
            if entry.base in each.parents and each is not entry
        ]
        for heir in heirs:
            self._add(item, heir)
        item.setExpanded(bool(heirs))
        holder = self._muted(QTreeWidgetItem(item, ["what they share"])) if heirs else item
        holder.setFirstColumnSpanned(bool(heirs))
        parents = ", ".join(self.entries[each].name for each in entry.parents)
        versions = Detail(
            "versions" if entry.versions[1:] else "version", ", ".join(map(str, entry.versions))
        )
        for name, value, about, url in (
            *entry.properties,
            *entry.links,
            *[Detail("inherits", parents)] * bool(parents),
            versions,
        ):
            text = f"{name}{':' * name[-1].isalnum()} {value}"
            row = self._muted(QTreeWidgetItem(holder, [printable(text)]))
            row.setFirstColumnSpanned(True)
            row.setData(0, _PROPERTY, url)
            row.setToolTip(0, tooltip(f"{text}\n{about}".strip()))

    def _muted(self, item: QTreeWidgetItem) -> QTreeWidgetItem:
        item.setForeground(0, QApplication.palette().brush(QPalette.ColorRole.PlaceholderText))
        return item

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentItem():
            self.entered_on.emit(self.currentItem())
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        point = event.position().toPoint()
        entry = (
            self.entry_of(self.itemAt(point))
            if event.button() is Qt.MouseButton.LeftButton
            else None
        )
        self._held, self._is_dragging = (entry, point) if entry else None, False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._held:
            return
        point = event.position().toPoint()
        self._is_dragging |= (
            point - self._held[1]
        ).manhattanLength() > QApplication.startDragDistance()
        if self._is_dragging:
            self.viewport().setCursor(Qt.CursorShape.DragCopyCursor)
            self.dragged.emit(self.viewport().mapToGlobal(point))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, self._held = self._held, None
        self.viewport().unsetCursor()
        super().mouseReleaseEvent(event)
        if held and self._is_dragging:
            self.dropped.emit(held[0].name, self.viewport().mapToGlobal(event.position().toPoint()))


def _children(item: QTreeWidgetItem) -> Iterator[QTreeWidgetItem]:
    return filter(None, map(item.child, range(item.childCount())))


def _descendants(item: QTreeWidgetItem) -> Iterator[QTreeWidgetItem]:
    for child in _children(item):
        yield child
        yield from _descendants(child)
