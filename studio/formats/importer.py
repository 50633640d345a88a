"""Imports files in one transaction."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import TypeAlias

import psycopg

from compiler.diagnostics.wording import counted, printable
from compiler.ontology.ontology import Ontology
from compiler.ontology.validation import Validator
from studio.errors import ImportRefusedError, Place, Problem, RefusedError
from studio.files import InputFile
from studio.formats.hash.reading import read_hash_files
from studio.formats.import_options import ImportOptions, table_name
from studio.formats.sources import Sources, open_sources
from studio.formats.tables.inference import describe_inferred, infer_types
from studio.formats.tables.survey import Survey
from studio.formats.tables.table import said_of
from studio.formats.tables.versions import LinkNames, TableReader
from studio.store.notes import Note
from studio.store.records import Batch, batches_of
from studio.store.store import Store
from studio.store.writer import Writer, Written, open_writer

Progress: TypeAlias = Callable[[str, float], None]
"""Told what is being done, and the fraction done. If it raises, the import is undone."""

_OPENED, _SURVEYED, _CHECKED = 0.05, 0.15, 0.5
"""About how far an import is after each of these stages."""


@dataclass(frozen=True)
class ImportReport:
    written: Written
    inferred: Sequence[str]
    notes: Sequence[str]
    is_trial: bool

    def __str__(self) -> str:
        written = self.written
        if written.time is None:
            return "\n".join(["Nothing new: the workspace already held all of this.", *self.notes])
        lines = [
            f"{'Nothing was saved. This would import' if self.is_trial else 'Imported'}"
            f" {counted(written.versions, 'version')},"
            f" {counted(written.entities, 'new entity', 'new entities')}"
            f" and {counted(written.types, 'type')}."
        ]
        if written.corrected:
            lines[0] += f" That corrects {counted(written.corrected, 'earlier version')}."
        if written.unchanged:
            lines[0] += f" The workspace already held {counted(written.unchanged, 'version')}."
        if written.missing:
            lines.append(
                f"Withdrawn, in whole or in part: {counted(written.missing, 'row')} that these"
                " files held at their last import. To keep such rows, import with --keep-missing."
            )
        if self.inferred:
            lines += ["Inferred from the columns:", *(f"  {line}" for line in self.inferred)]
        return "\n".join([*lines, *self.notes])


def import_files(
    store: Store,
    files: Sequence[InputFile],
    progress: Progress,
    options: ImportOptions | None = None,
) -> ImportReport:
    options = options or ImportOptions()

    def on_file(number: int) -> None:
        progress(f"Reading {files[number].name}", _OPENED * number / len(files))

    sources = open_sources(files, options, on_file)
    tables = [each for each in sources.tables if not each.options.is_skipped]
    problems = [*sources.problems, *filter(None, (each.header_problem() for each in tables))]
    if problems := list(_unheeded(options, files, sources)) * (not sources.problems) or problems:
        raise ImportRefusedError(problems)
    note = Note(printable(f"Import {', '.join(file.name for file in files)}"), options.reason)
    try:
        with open_writer(store, partial(progress, "Waiting for another writer", _OPENED)) as writer:
            written, inferred = _Import(sources, writer, progress).write(note, options)
            if options.is_trial:
                raise psycopg.Rollback
    except RefusedError as error:
        raise ImportRefusedError(error.problems) from None
    return ImportReport(written, inferred, sources.notes, options.is_trial)


def _unheeded(
    options: ImportOptions, files: Sequence[InputFile], sources: Sources
) -> Iterator[Problem]:
    """A misspelt option would otherwise do nothing, in silence."""
    tables = sources.tables
    names = {"", *(name for each in files for name in (each.name, str(each)))}
    names |= {name for t in tables for name in (t.name, table_name(t.file.name, t.sheet))}
    for scope, said in options.scopes.items():
        if scope not in names:
            yield Problem(Place(scope), "no such file or sheet is in this import")
        for column in (*said.columns, *said.column_types):
            if not any(
                said_of({column: True}, *each) for t in tables for each in enumerate(t.header)
            ):
                yield Problem(Place(scope or str(files[0])), f"there is no column `{column}`")


class _Import:
    def __init__(self, sources: Sources, writer: Writer, progress: Progress) -> None:
        self._sources, self._writer, self._progress = sources, writer, progress
        tables = [each for each in sources.tables if not each.options.is_skipped]
        self._surveys = [Survey(table, self._on_survey) for table in tables]
        self._size = sum(table.size for table in tables) + 1
        self._step, self._done = "Inferring types", _OPENED

    def _on_survey(self, rows: int) -> None:
        self._advance(rows / 3, _OPENED, _SURVEYED)

    def _advance(self, rows: float, start: float, end: float) -> None:
        self._done = max(
            self._done, start, min(end, self._done + (end - start) * rows / self._size)
        )
        self._progress(self._step, self._done)

    def write(self, note: Note, options: ImportOptions) -> tuple[Written, list[str]]:
        writer, hash_files, inferred = self._writer, self._sources.hash_files, []
        ontology, records = read_hash_files(hash_files, writer, partial(self._on_survey, 0))
        if not any(each.types for each in hash_files):
            ontology = infer_types(self._surveys, ontology, writer.types_of, self._on_survey)
            inferred = list(describe_inferred(ontology, writer.ontology))
        written = writer.write(
            ontology,
            chain(batches_of(records), self._batches(ontology)),
            note,
            lambda step, done: self._progress(step, _CHECKED + (1 - _CHECKED) * done),
            from_files=True,
            keeps_missing=options.keeps_missing,
        )
        return written, inferred

    def _batches(self, ontology: Ontology) -> Iterator[Batch | Problem]:
        validator, links = Validator(ontology), LinkNames()
        # With ends before their links, the store need not number anything twice.
        for survey in sorted(self._surveys, key=lambda each: each.table.starts_with_link()):
            self._step = f"Checking {survey.table.file.name}"
            reader = TableReader(survey, validator, ontology, links)
            yield from reader.batches(lambda rows: self._advance(rows, _SURVEYED, _CHECKED))
