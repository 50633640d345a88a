"""What can be done with the pattern, as menus. They offer only what the ontology allows."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from compiler.assist.descriptions import kinds_of
from compiler.assist.sketch import clauses, patterns
from compiler.assist.sketch.model import Code, Comparison, Key, Place, Reading, Standing
from compiler.assist.sketch.offers import Hop
from compiler.assist.sketch.properties import Property
from compiler.assist.sketch.standings import set_standing
from studio.model import sketch_words
from studio.model.builder import Drawing
from studio.model.session import Session
from studio.ui.actions import add_action, add_remark, pop_up
from studio.ui.builder.condition import ConditionDialog
from studio.ui.editor.commands import rename
from studio.ui.text import caption, tooltip

_MOST_FLAT = 18
_STANDINGS = {
    Standing.REQUIRED: "Rows need this part",
    Standing.OPTIONAL: "Rows stay without this part",
    Standing.FORBIDDEN: "Only rows without this part stay",
}


class Choices:
    """For one drawing."""

    def __init__(
        self, owner: QWidget, session: Session, drawing: Drawing, reveal: Callable[[Place], None]
    ) -> None:
        self.owner, self._session, self.drawing, self._reveal = owner, session, drawing, reveal
        self.sketch, self._offers = drawing.sketch, drawing.offers

    def apply(self, change: Callable[..., object], *arguments: object) -> None:
        self._session.builder.apply(lambda sketch: change(sketch, *arguments), self.drawing)

    def add(
        self,
        menu: QMenu,
        text: str,
        change: Callable[..., object],
        *arguments: object,
        checked: bool | None = None,
    ) -> QAction:
        return add_action(
            menu, caption(text), partial(self.apply, change, *arguments), checked=checked
        )

    def add_type(self, kind: str) -> None:
        self.apply(patterns.add_type, kind, self._offers.ends_of(kind))

    def fill_types(self, menu: QMenu) -> None:
        for kind in kinds_of(self.drawing.ontology):
            add_action(menu, caption(kind.name), partial(self.add_type, kind.name))
        if menu.isEmpty():
            add_remark(menu, "This graph has no types yet")

    def fill_links(self, menu: QMenu, key: Key, only: str | None = None) -> None:
        """To a new entity. `only` is a type that the link or its far end must have."""
        hops = [
            hop._replace(ends=ends)
            for hop in self._offers.hops_from(key)
            if (ends := [end for end in hop.ends if only in (None, hop.link, end)])
        ]
        is_flat = sum(len(hop.ends) for hop in hops) <= _MOST_FLAT
        for hop in hops:
            place = (
                menu if is_flat or len(hop.ends) == 1 else menu.addMenu(caption(_phrase(hop, "…")))
            )
            for end in hop.ends:
                self.add(
                    place, _phrase(hop, end), patterns.add_link, key, hop.link, hop.forward, end
                )
        if not hops:
            self._refuse(menu, key, f" to {only}" if only else "")

    def fill_links_between(self, menu: QMenu, start: Key, end: Key) -> None:
        for hop in self._offers.hops_between(start, end):
            text = _phrase(hop, sketch_words.title(self.sketch, end))
            self.add(menu, text, patterns.add_link, start, hop.link, hop.forward, end)

    def fill_drawn_link(self, menu: QMenu, start: Key, end: Key | None) -> None:
        if end is None:
            self.fill_links(menu, start)
            return
        self.fill_links_between(menu, start, end)
        if menu.isEmpty():
            self._refuse(menu, start, f" to {sketch_words.kind(self.sketch, end)}")

    def _refuse(self, menu: QMenu, key: Key, rest: str) -> None:
        add_remark(menu, caption(f"No link joins {sketch_words.kind(self.sketch, key)}{rest}"))

    def fill_card(self, menu: QMenu, key: Key) -> None:
        self._fill_conditions(menu.addMenu("Add a &Condition"), key)
        self.fill_columns(menu.addMenu("&Return"), key)
        self.fill_links(menu.addMenu("Add a &Link"), key)
        between = menu.addMenu("Link to &Another Box")
        for other in self.sketch.elements:
            self.fill_links_between(between, key, other)
        between.menuAction().setVisible(not between.isEmpty())
        menu.addSeparator()
        for standing, meaning in _STANDINGS.items():
            is_own = self.sketch.home(key).standing is standing
            action = self.add(
                menu, standing.value.capitalize(), set_standing, key, standing, checked=is_own
            )
            action.setToolTip(meaning)
        menu.addSeparator()
        self._fill_shape(menu, key)
        mention = next(each for each in self.sketch.home(key).mentions if each.key == key)
        assert mention.place
        if name := self.sketch.elements[key].name:
            offset = self.drawing.source.text.find(name, *mention.place)
            add_action(menu, "Re&name…", partial(rename, self.owner, self._session, offset))
        self.add_reveal(menu, mention.place)
        self.add(menu, "Remove", patterns.remove, key)

    def _fill_shape(self, menu: QMenu, key: Key) -> None:
        if others := self._offers.other_types(key):
            types = menu.addMenu("Change &Type")
            for kind in others:
                self.add(types, kind, patterns.set_type, key, kind)
        repeats = {each.link: each.repeat for each in self.sketch.connections()}
        if self._offers.can_repeat(key):
            wanted = "" if repeats[key] else "{1,}"
            self.add(
                menu,
                "Follow It Any Number of Times",
                patterns.set_repeat,
                key,
                wanted,
                checked=not wanted,
            )
        if key not in repeats and (
            ends := self._offers.ends_of(self.sketch.elements[key].kind or "")
        ):
            self.add(menu, "Show Its Ends", patterns.add_ends, key, *ends)

    def _fill_conditions(self, menu: QMenu, key: Key) -> None:
        def keep(comparison: Comparison | None) -> None:
            self.apply(clauses.add_condition, comparison)

        for each in self.drawing.properties(key):
            if each.operators:
                ask = partial(self._ask_condition, key, each, None, keep)
                add_action(menu, caption(".".join(each.path)), ask).setToolTip(
                    tooltip(each.about or each.path[-1])
                )
        menu.setToolTipsVisible(True)
        if menu.isEmpty():
            add_remark(menu, "It has no properties")

    def fill_columns(self, menu: QMenu, key: Key) -> None:
        if not self.sketch.is_returnable(key):
            add_remark(menu, "A forbidden part has nothing to return")
            return
        values = [column.value for column in self.sketch.columns]
        for path in [*(each.path for each in self.drawing.properties(key)), ()]:
            text, reading = ".".join(path) or "The Entity Itself", Reading(key, path)
            if reading in values:
                self.add(menu, text, clauses.remove_column, values.index(reading), checked=True)
            else:
                self.add(menu, text, clauses.add_column, reading, checked=False)

    def edit_condition(self, position: int, point: QPoint) -> None:
        _, condition = self.sketch.conditions()[position]
        if isinstance(condition, Comparison) and not isinstance(condition.operand, Code):
            key, chosen = condition.subject.key, self.drawing.property_of(condition.subject)
            if chosen:
                self._ask_condition(
                    key, chosen, condition, partial(self.apply, clauses.set_condition, position)
                )
                return

        def fill(menu: QMenu) -> None:
            self.add_reveal(menu, condition.place)
            self.add(menu, "Remove", clauses.set_condition, position, None)

        pop_up(self.owner, point, fill)

    def add_reveal(self, menu: QMenu, place: Place | None) -> None:
        if place:
            add_action(menu, "&Show in the Text", partial(self._reveal, place))

    def _ask_condition(
        self,
        key: Key,
        chosen: Property,
        old: Comparison | None,
        keep: Callable[[Comparison | None], None],
    ) -> None:
        ConditionDialog(
            self.owner, self._session.builder, self.drawing, (key, chosen), old, keep
        ).open()


def _phrase(hop: Hop, end: str) -> str:
    return f"{hop.link} {'to' if hop.forward else 'from'} {end}"
