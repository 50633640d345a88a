"""The builder, worked with the mouse."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QDialogButtonBox, QPushButton, QToolButton

from tests.support.pointer import Pointer, at, at_item


class Hand(Pointer):
    def __init__(self, user):
        super().__init__(user)
        self.panel, self.board = user.docks.builder, user.docks.builder.board

    @property
    def text(self):
        return self.user.session.document.text

    def settle(self):
        builder = self.user.session.builder
        self.user.until(lambda: builder.is_in_step or self.user.notice)
        self.user.wait()
        self.user.qtbot.wait(10)

    def start(self, text=""):
        buttons = self.user.window.findChildren(QToolButton)
        self.click(at(next(each for each in buttons if each.text() == "New")))
        self.user.write(text)
        self.settle()

    def card(self, name):
        """By its variable or its type."""
        return next(card for card in self.board.cards.values() if name in card.look[1:3])

    def grip(self, name):
        return at(self.card(name).title)

    def space(self):
        return at(self.board, QPoint(20, 20))

    def chips(self, owner):
        return {c.accessibleName(): c for c in owner.findChildren(QPushButton) if c.isVisible()}

    def type_item(self, name):
        tree = self.user.docks.ontology.tree
        [base] = [base for base, entry in tree.entries.items() if entry.name == name]
        return at_item(tree, tree.item_of(base))

    def drop(self, name, onto=None):
        self.drag(self.type_item(name), lambda: self.grip(onto) if onto else self.space())

    def pull(self, start, end=None):
        self.drag(self.grip(start), lambda: self.grip(end) if end else self.space())

    def do(self, name, *path):
        self.click(self.grip(name))
        self.pick(*path)
        self.settle()

    def suggested(self):
        """The dialog's values, each with its item."""
        view = self.dialog().suggestions
        self.user.until(lambda: "Looking" not in view.headerItem().text(0))
        items = map(view.topLevelItem, range(view.topLevelItemCount()))
        return {item.text(0): item for item in items}

    def take(self, value):
        view, item = self.dialog().suggestions, self.suggested()[value]
        view.scrollToItem(item)
        self.click(at_item(view, item))

    def confirm(self):
        self.click(at(self.dialog().buttons.button(QDialogButtonBox.StandardButton.Ok)))
        self.settle()


def follow_the_tutorial(hand):
    """It stops at each of the tutorial's pictures."""
    hand.start()
    hand.drop("Person")
    hand.settle()
    hand.pull("Person")
    hand.menu()
    yield "link"
    hand.pick("Tenancy to Company")
    hand.settle()
    hand.pull("Tenancy")
    hand.pick("Occupancy to Property")
    hand.settle()
    hand.do("Company", "Add a Condition", "name")
    hand.take("Musterwohnen AG")
    yield "condition"
    hand.confirm()
    hand.do("Property", "Add a Condition", "address")
    hand.take("Musterstraße 12")
    hand.confirm()
    hand.do("Person", "Return", "name")
    hand.user.type_into(hand.user.bar.playhead, "2024-12-12")
    yield "answer"
