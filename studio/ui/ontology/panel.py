"""The Ontology panel."""

from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QMenu, QTreeWidgetItem, QWidget

from studio.model.catalogue import catalogue
from studio.model.opening import open_type
from studio.model.session import Session
from studio.ui.actions import add_action, add_remark, pop_up
from studio.ui.appearance import Appearance
from studio.ui.changing.actions import ChangeActions
from studio.ui.ontology.tree import TypeTree
from studio.ui.text import caption
from studio.ui.widgets import advice_label, search_field, side_by_side, stacked


class OntologyPanel(QWidget):
    diagram_wanted = Signal()
    type_chosen = Signal(str)
    """For the builder, by its name."""

    def __init__(self, session: Session, appearance: Appearance, changes: ChangeActions) -> None:
        super().__init__()
        self._session, self._changes = session, changes
        self.search = search_field("Find a type or property")
        self.tree, self.advice = TypeTree(), advice_label()
        diagram = appearance.icon_button(
            "sitemap-outline", "Show as a diagram", self.diagram_wanted.emit
        )
        self.new = appearance.icon_button("plus", "New type or version", self._offer_new)
        top = side_by_side(self.search, self.new, diagram)
        stacked(self, self.tree, self.advice).insertLayout(0, top)
        self.setFocusProxy(self.tree)

        self.search.textChanged.connect(self._narrow)
        self.tree.itemDoubleClicked.connect(self._query)
        self.tree.entered_on.connect(self._query)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.tree.customContextMenuRequested.connect(self._offer)
        session.graph_changed.connect(self._show)
        session.census.changed.connect(self._show_counts)
        appearance.changed.connect(self.tree.recolour)
        self._show()

    def reveal(self, url: str) -> None:
        self.search.clear()
        self.tree.reveal(url)

    def _show(self) -> None:
        entries = catalogue(ontology) if (ontology := self._session.ontology()) else {}
        if entries != self.tree.entries:
            self.tree.show_entries(entries)
        self._show_counts()
        self._narrow()

    def _show_counts(self) -> None:
        self.tree.show_counts(self._session.census.counts)

    def _narrow(self) -> None:
        advice = "Drag a type to the Builder."
        if not self.tree.narrow(self.search.text()):
            advice = "No type has that. Try fewer letters."
        if not self.tree.entries:
            advice = (
                "There are no types yet. Add one with +, or import a file."
                if self._session.graph
                else "The types come when a graph is open."
            )
        self.advice.setText(advice)

    def _query(self, item: QTreeWidgetItem) -> None:
        if entry := self.tree.entry_of(item):
            open_type(self._session, entry.base)

    def _offer(self, point: QPoint) -> None:
        def fill(menu: QMenu) -> None:
            assert entry
            add_action(menu, "&Query This Type", partial(open_type, self._session, entry.base))
            add_action(menu, "&Add to the Builder", partial(self.type_chosen.emit, entry.name))
            add_action(menu, "Add &One to the Graph…", partial(self._changes.add, entry.base))
            menu.addSeparator()
            self._fill_new(menu)

        if entry := self.tree.entry_of(self.tree.currentItem()):
            pop_up(self, self.tree.viewport().mapToGlobal(point), fill)

    def _offer_new(self) -> None:
        if self._session.graph:
            pop_up(self, self.new.mapToGlobal(self.new.rect().bottomLeft()), self._fill_new)

    def _fill_new(self, menu: QMenu) -> None:
        if entry := self.tree.entry_of(self.tree.currentItem()):
            text = f"New &Version of {caption(entry.name, 40)}…"
            add_action(menu, text, partial(self._changes.new_version, entry.base))
        else:
            add_remark(menu, "For a new version, choose a type first")
        add_action(menu, "New &Entity Type…", partial(self._changes.new_type, False))
        add_action(menu, "New Type of &Link…", partial(self._changes.new_type, True))
