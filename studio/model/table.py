"""The order of the table's rows."""

from functools import partial

import numpy as np
from psygnal import Signal

from compiler.stdlib.ordering import SortKey, sort_key
from compiler.values.kinds import Entity
from studio.engine.result import Result
from studio.engine.spans import Integers
from studio.engine.threads import CheckIn, in_thread
from studio.model.work import Slot


class TableOrder:
    changed = Signal()

    def __init__(self, slot: Slot) -> None:
        self.slot = slot
        self.rows: Integers = np.empty(0, np.int64)
        self.column: int | None = None
        self._result: Result | None = None
        self._descending = False

    def follow(self, result: Result | None, same_columns: bool) -> None:
        before = self._result
        if before and result and before.column_names != result.column_names:
            same_columns = False  # open structs have only the columns of their rows
        self._result, self.rows = result, np.arange(len(result.rows) if result else 0)
        self.column = self.column if same_columns else None
        self._start()

    def sort(self, column: int | None, descending: bool) -> None:
        """The column after the last is `during`. With None, the order is the query's."""
        self.column, self._descending = column, descending
        if column is None:
            self.rows = np.arange(len(self.rows))
            self.changed.emit()
        self._start()

    def _start(self) -> None:
        async def work() -> None:
            assert self._result
            assert self.column is not None
            order = partial(_order, self._result, self.column, self._descending)
            self.rows = await in_thread(None, order)
            self.changed.emit()

        if self._result and self.column is not None:
            self.slot.start(work)
        else:
            self.slot.cancel()


def _order(result: Result, column: int, descending: bool, check_in: CheckIn) -> Integers:
    def key(position: int) -> SortKey:
        check_in()
        row = result.rows[position]
        if column == len(cells := result.cells(row)):
            return row.during
        cell = cells[column]
        return sort_key(cell.label if isinstance(cell, Entity) else cell)

    return np.array(sorted(range(len(result.rows)), key=key, reverse=descending), np.int64)
