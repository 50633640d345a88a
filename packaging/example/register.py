"""A register that keeps what it has believed, and since when."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

REGISTER_OPENS = date(2014, 1, 6)

Cells = dict[str, object]


class Stretch(NamedTuple):
    """What held from one day until another. None is unbounded."""

    start: date | None
    end: date | None
    cells: Cells


class Register:
    """Keeps every belief about every entity, as rows of the CSV layout."""

    def __init__(self) -> None:
        self.files: dict[str, list[Cells]] = defaultdict(list)
        self._believed: dict[str, list[tuple[Stretch, Cells]]] = defaultdict(list)

    def believe(self, file: str, identity: Cells, day: date, history: list[Stretch]) -> None:
        """From `day` on, `history` is all that the register holds of this entity."""
        day = max(day, REGISTER_OPENS)
        kept = []
        for stretch, row in self._believed[str(identity["id"])]:
            if stretch in history:
                kept.append((stretch, row))
            elif row["transaction_from"] == day:
                self.files[file].remove(row)
            else:
                row["transaction_to"] = day
        for stretch in history:
            if all(stretch != known for known, _ in kept):
                times = {"decision_from": stretch.start, "decision_to": stretch.end}
                row = {**identity, **stretch.cells, **times}
                row |= {"transaction_from": day, "transaction_to": None}
                self.files[file].append(row)
                kept.append((stretch, row))
        self._believed[str(identity["id"])] = kept
