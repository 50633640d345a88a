"""What the links of some tables join. An edge list with no file of nodes creates its nodes."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import compress, islice, product

from compiler.temporal.instants import FOREVER, format_instant
from studio.formats.import_options import FileOptions
from studio.formats.tables.cells import quoted
from studio.formats.tables.survey import Survey
from studio.formats.tables.table import ROWS_IN_A_CHUNK, Chunk, Names, Table
from studio.formats.tables.values import Spelling

NODE = "Node"


class Ends:
    """A type is known here by its name in a table, or by its URL. Call `find`, then `joins`."""

    def __init__(self, surveys: Sequence[Survey], on_rows: Callable[[int], None]) -> None:
        self._surveys, self._on_rows = surveys, on_rows
        self._linking = [each for each in surveys if "source" in each.table.meanings]
        self._types: dict[str, frozenset[str]] = {}
        self._sets: dict[frozenset[str], frozenset[str]] = {}
        self._uses: dict[Survey, dict[str, int]] = defaultdict(dict)
        """The ends in each table, with the line on which each comes first."""
        self._history_start, self.has_only_links = FOREVER, True

    def _read(self, table: Table) -> Iterator[tuple[Chunk, Names]]:
        for chunk in table.chunks():
            self._on_rows(len(chunk.lines))
            yield chunk, table.names(chunk)

    def find(self) -> list[str]:
        """The ids that links end at and that no row defines."""
        for survey in self._surveys if self._linking else ():
            for chunk, (ids, types, sources, targets) in self._read(survey.table):
                self.has_only_links &= all(sources)
                self.define(compress(zip(ids, types, strict=True), ids))
                self._note_history(survey, chunk)
                for line, *ends in compress(
                    zip(chunk.lines, sources, targets, strict=True), sources
                ):
                    for end in ends:
                        if end not in self._types:
                            self._uses[survey].setdefault(end, line)
        return [
            end for uses in self._uses.values() for end in uses if end and end not in self._types
        ]

    def define(self, typed: Iterable[tuple[str, str]]) -> None:
        known, none = self._types, frozenset[str]()
        for id_, name in typed:
            if name not in (earlier := known.get(id_, none)):
                known[id_] = self._sets.setdefault(wider := earlier | {name}, wider)

    def _note_history(self, survey: Survey, chunk: Chunk) -> None:
        if (position := survey.table.meanings.get("transaction_from")) is not None:
            spelling = Spelling(survey, "", position)
            with suppress(ValueError):  # reading the link's own row reports it
                starts = (spelling.time(cell, FOREVER) for cell in set(chunk.columns[position]))
                self._history_start = min(self._history_start, *starts, FOREVER)

    def implied_nodes(self) -> Iterator[Table]:
        """Tables of a `Node` for each end that is still not defined, named by its id."""
        for survey, uses in self._uses.items():
            if lines := {end: line for end, line in uses.items() if end and end not in self._types}:
                self.define((end, NODE) for end in lines)
                chunks = partial(_nodes, lines, format_instant(self._history_start))
                file, sheet, header = (
                    survey.table.file,
                    survey.table.sheet,
                    ("id", "transaction_from", "name"),
                )
                yield Table(
                    file,
                    sheet,
                    header,
                    None,
                    chunks,
                    len(lines),
                    FileOptions(entity_type=NODE),
                    True,
                )
        self._uses.clear()

    def joins(self) -> Mapping[str, Collection[tuple[str, str]]]:
        """For each link type, the types of its sources and targets."""
        found, types_of = (
            set[tuple[str, frozenset[str] | None, frozenset[str] | None]](),
            self._types.get,
        )
        for survey in self._linking:
            for _, (_, types, sources, targets) in self._read(survey.table):
                rows = zip(types, map(types_of, sources), map(types_of, targets), strict=True)
                found.update(compress(rows, sources))
        joins = defaultdict[str, set[tuple[str, str]]](set)
        for name, source, target in found:
            joins[name].update(product(source or (), target or ()))
        return joins


def _nodes(lines: Mapping[str, int], since: str) -> Iterator[Chunk]:
    waiting = iter(lines)
    while ids := list(islice(waiting, ROWS_IN_A_CHUNK)):
        cells = [quoted(each) for each in ids]
        yield Chunk([lines[each] for each in ids], [cells, [since] * len(ids), cells])
