"""The list of what differs between two moments."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from psygnal import Signal

from compiler.values.equality import equal
from compiler.values.kinds import Json
from studio.engine.threads import CheckIn, in_thread
from studio.files import replacing
from studio.formats.rows_csv import csv_lines, value_cell
from studio.model.scene.frame import ADDED, CHANGED, REMOVED, Frame
from studio.model.stage import Stage
from studio.model.work import Slot

HEADER = ("change", "entity", "property", "before", "after", "type", "id")
_SETTLING_PAUSE = 0.05


class Difference(NamedTuple):
    number: int
    cells: tuple[Json, ...]
    """Under `HEADER`."""


class Comparison:
    changed = Signal()

    def __init__(self, slot: Slot, stage: Stage) -> None:
        self.slot, self._stage = slot, stage
        self.differences: Sequence[Difference] | None = None
        """None while no moments are compared."""
        stage.changed.connect(self._follow)

    def _follow(self) -> None:
        async def work() -> None:
            assert frame
            self.differences = await in_thread(None, partial(differences_in, frame))
            self.changed.emit()

        if (frame := self._stage.frame) and frame.earlier_versions is not None:
            self.slot.start(work, _SETTLING_PAUSE)
            return
        self.slot.cancel()
        if self.differences is not None:
            self.differences = None
            self.changed.emit()


def content_of(types: Sequence[str], properties: Mapping[str, Json]) -> dict[str, Json]:
    """All that can differ between two versions."""
    return {"(type)": ", ".join(types) or None, **properties}


def differing(
    before: Mapping[str, Json], after: Mapping[str, Json]
) -> Iterator[tuple[str, Json, Json]]:
    for name in {**before, **after}:
        if not equal(before.get(name), after.get(name)):
            yield name, before.get(name), after.get(name)


def differences_in(frame: Frame, check_in: CheckIn) -> list[Difference]:
    """A row for each changed property, and then for each entity that was added or removed."""
    graph, earlier, found = frame.scene.graph, frame.earlier_versions, []
    assert earlier is not None

    def name(entity: int) -> str:
        if not graph.is_link[entity]:
            return frame.label(entity)
        source, target = (frame.label(ends[entity]) for ends in (graph.source, graph.target))
        return f"{frame.label(entity)}: {source} → {target}"

    def content(version: int) -> dict[str, Json]:
        return content_of(graph.type_titles(version), graph.properties(version).by_name())

    for kind in (CHANGED, ADDED, REMOVED):
        for entity in np.flatnonzero(frame.found & (frame.colours == kind.place)).tolist():
            check_in()
            version = int(frame.versions[entity])
            head = kind.title.lower(), name(entity)
            tail = ", ".join(graph.type_titles(version)), graph.ids[entity]
            details: list[tuple[Json, Json, Json]] = []
            if kind is CHANGED:
                details += differing(content(int(earlier[entity])), content(version))
            found += [
                Difference(int(graph.numbers[entity]), (*head, *detail, *tail))
                for detail in details or [(None, None, None)]
            ]
    return found


def write_differences(frame: Frame, path: Path, check_in: CheckIn) -> None:
    rows = ([*map(value_cell, each.cells)] for each in differences_in(frame, check_in))
    text = csv_lines([list(HEADER), *rows])
    with replacing(path) as stream:
        stream.write(text.encode("utf-8-sig"))
