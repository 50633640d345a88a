"""What a transaction changes, a line for each entity and interval."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from compiler.diagnostics.wording import printable, shortened
from compiler.temporal.instants import SECOND, format_instant, is_finite
from compiler.temporal.intervals import Interval
from compiler.values.display import display
from studio.store.log import Change, Effect, Kind
from studio.ui.text import tooltip
from studio.ui.widgets import as_plain_list

_WIDEST = 220


class EffectList(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        as_plain_list(self, "Changes", ["Change", "Of", "True", "Values"])

    def sizeHint(self) -> QSize:
        return QSize(400, 120)

    def show_effect(self, effect: Effect | None) -> None:
        self.clear()
        lines = [["new type", each, "", ""] for each in effect.types] if effect else []
        lines += map(_line, effect.changes) if effect else ()
        for line in lines:
            item = QTreeWidgetItem(self, [printable(shortened(each, 300)) for each in line])
            for column, text in enumerate(line):
                item.setToolTip(column, tooltip(shortened(text, 2000)))
        if effect and (left := effect.entities - len({each.number for each in effect.changes})) > 0:
            QTreeWidgetItem(self, ["…", f"and {left:,} more"])
        for column in range(self.columnCount() - 1):
            self.setColumnWidth(column, min(max(self.sizeHintForColumn(column) + 16, 70), _WIDEST))


def _line(change: Change) -> list[str]:
    before, after = change.before, change.after
    if change.kind is Kind.CHANGED:
        sides = {
            name: " → ".join(
                display(each[name]) if name in each else "none" for each in (before, after)
            )
            for name in {**before, **after}
        }
    else:
        sides = {name: display(value) for name, value in {**before, **after}.items()}
    of = change.label if change.label == change.type else f"{change.label} ({change.type})"
    values = ", ".join(f"{name}: {text}" for name, text in sides.items())
    return [str(change.kind), of, _when(change.during), values]


def _when(during: Interval) -> str:
    start, end = (
        format_instant(each - each % SECOND if is_finite(each) else each)
        .replace("T", " ")
        .rstrip("Z")
        for each in during
    )
    return (
        f"{start} to {end}"
        if start and end
        else f"since {start}"
        if start
        else f"until {end}"
        if end
        else "always"
    )
