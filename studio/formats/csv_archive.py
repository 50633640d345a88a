"""An excerpt as a zip file of the CSV layout with its ontology, which imports again."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from compiler.ontology.matching import properties_called, types_called
from compiler.ontology.names import snake_case
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import base_url
from compiler.temporal.axes import Axis
from compiler.temporal.instants import FOREVER, format_instant
from compiler.temporal.intervals import Interval, IntervalSet
from compiler.values.json import dump_json
from studio.engine.excerpt import Excerpt
from studio.files import replacing
from studio.formats.hash.types import without_minimums
from studio.formats.import_options import IGNORE
from studio.formats.rows_csv import csv_lines
from studio.formats.tables.cells import cell_for, exact_cell
from studio.formats.tables.table import NO_TYPE, SEVERAL, meaning_of

_Row = dict[str, str]


def write_csv_archive(excerpt: Excerpt, path: Path) -> None:
    graph, rows = excerpt.graph, _Rows(excerpt)
    ontology, type_sets = graph.vocabulary.ontology, graph.vocabulary.catalog.type_sets
    tables: dict[str, list[_Row]] = defaultdict(list)
    used: set[str] = set()
    for entity in excerpt.entities():
        versions = list(excerpt.versions_of(entity))
        if not versions:
            tables["absent-ends"].append(rows.identity(entity, NO_TYPE))
        for version, during in versions:
            urls = type_sets[int(graph.type_sets[version])]
            used.update(urls)
            name = snake_case(ontology.title(urls[0]))[:60] or "entities"
            tables[name] += rows.of(entity, version, urls, during)
    with replacing(path) as stream, ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        archive.writestr("ontology.json", dump_json(list(_documents(ontology, used))))
        for name, table in tables.items():
            header = list(dict.fromkeys(column for row in table for column in row))
            lines = ([row.get(column, "") for column in header] for row in table)
            # Without the mark, Excel reads the file in a legacy code page.
            archive.writestr(f"{name}.csv", "\ufeff" + csv_lines([header, *lines]))


class _Rows:
    def __init__(self, excerpt: Excerpt) -> None:
        self._graph, self._axes = excerpt.graph, excerpt.axes
        self._ontology = excerpt.graph.vocabulary.ontology
        self._validator = excerpt.graph.vocabulary.validator
        self._type = cache(self._name_type)
        self._column = cache(self._find_column)

    def identity(self, entity: int, type_name: str) -> _Row:
        graph = self._graph
        row = {"id": graph.ids[entity], "type": type_name}
        if graph.is_link[entity]:
            row["source"] = graph.ids[graph.source[entity]]
            row["target"] = graph.ids[graph.target[entity]]
        return {column: exact_cell(text) for column, text in row.items()}

    def of(
        self, entity: int, version: int, urls: Sequence[str], during: IntervalSet
    ) -> Iterator[_Row]:
        """A version is cut to its time in the result, so that a negation still holds."""
        axes, cells = self._axes, {}
        for key, value in self._graph.properties(version).items():
            name, kinds = self._column(tuple(urls), key)
            cells[name] = cell_for(value, kinds)
        times = {axis: self._graph.rectangles[axis].interval(version) for axis in Axis}
        # The copy knows nothing of what was learnt after the pinned time.
        times[Axis.TRANSACTION] = Interval(times[Axis.TRANSACTION].start, FOREVER)
        if axes.transaction == axes.now:
            del times[Axis.TRANSACTION]
        for piece in during:
            if axes.variable:
                times[axes.variable] = piece
            if axes.variable is Axis.TRANSACTION:
                if piece.start > axes.now:
                    piece = Interval(self._graph.versions.interval(version).start, piece.end)
                end = piece.end if piece.end <= axes.now else FOREVER
                times[Axis.TRANSACTION] = Interval(piece.start, end)
            bounds = {
                f"{axis}_{side}": format_instant(bound)
                for axis, interval in times.items()
                for side, bound in zip(("from", "to"), interval, strict=True)
            }
            yield self.identity(entity, SEVERAL.join(map(self._type, urls))) | bounds | cells

    def _name_type(self, url: str) -> str:
        title = self._ontology.title(url)
        return title if title != NO_TYPE and types_called(title, self._ontology) == [url] else url

    def _find_column(self, urls: tuple[str, ...], key: str) -> tuple[str, frozenset[str]]:
        ontology = self._ontology
        slots = {k: slot for url in urls for k, slot in ontology.entity_types[url].slots.items()}
        name = ontology.property_names[key]
        is_clear = (
            name not in ("", IGNORE)
            and not meaning_of(name)
            and properties_called(name, slots, ontology) == [key]
        )
        return name if is_clear else key, self._validator.json_kinds(slots[key])


def _documents(ontology: Ontology, used: set[str]) -> Iterator[Any]:
    """A part of a graph may lack links that its types require, so those types require none."""
    families = {base for url in used for base in ontology.entity_types[url].lineage}
    for url, schema in ontology.schemas.items():
        yield (without_minimums(schema) if base_url(url) in families else schema).document
