"""Imports files and folders in one transaction."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeAlias

from compiler.diagnostics.wording import counted, printable
from compiler.ontology.ontology import Ontology
from studio.errors import ImportRefusedError, Place, Problem, RefusedError
from studio.files import InputFile, unreadable
from studio.formats.archives import archived_files
from studio.formats.csv_records import RecordReader
from studio.formats.csv_table import CsvTable, read_table
from studio.formats.edge_lists import implied_nodes, link_ends
from studio.formats.inference import describe_inferred, infer_types
from studio.formats.ontology_json import read_ontology
from studio.store.notes import Note
from studio.store.records import VersionRecord
from studio.store.store import Store
from studio.store.writer import Written, open_writer

Progress: TypeAlias = Callable[[str, float], None]
"""Told what is being done, and the fraction done. If it raises, the import is undone."""

SUFFIXES = (".csv", ".tsv", ".json")
_READ, _VALIDATED = 0.1, 0.55
"""About how far an import is after each of these stages."""


@dataclass(frozen=True)
class ImportReport:
    written: Written
    inferred: Sequence[str]

    def __str__(self) -> str:
        written = self.written
        known = counted(written.unchanged, "version")
        if written.time is None:
            return "Nothing new: the workspace already held all of this."
        lines = [
            f"Imported {counted(written.versions, 'version')},"
            f" {counted(written.entities, 'new entity', 'new entities')}"
            f" and {counted(written.types, 'type')}."
            + (
                f" That corrects {counted(written.corrected, 'earlier version')}."
                * bool(written.corrected)
            )
            + (f" The workspace already held {known}." if written.unchanged else "")
        ]
        if written.missing:
            lines.append(
                f"Withdrew {counted(written.missing, 'row')}, in whole or in part,"
                " that these files held at their last import and hold no longer."
                " To keep such rows, undo this and import with --keep-missing."
            )
        if self.inferred:
            lines += ["Inferred from the columns:", *(f"  {line}" for line in self.inferred)]
        return "\n".join(lines)


def find_files(paths: Sequence[Path]) -> list[InputFile]:
    """The files given, and those with a known suffix in the folders and zip files given."""
    found: dict[str, InputFile] = {}
    for path in paths:
        files: Sequence[InputFile] = [path]
        try:
            path.stat()
            if path.is_dir():
                files = _below(path)
            elif path.suffix.lower() == ".zip":
                files = archived_files(path, SUFFIXES)
        except OSError as error:
            raise unreadable(path, error) from None
        if not files or files[0].suffix.lower() not in SUFFIXES:
            cause = "only .csv, .tsv and ontology .json files can be imported, or a .zip of them"
            raise ImportRefusedError([Problem(Place(str(path)), cause)])
        for file in files:
            found.setdefault(str(file.resolve() if isinstance(file, Path) else file), file)
    return list(found.values())


def _below(folder: Path) -> list[Path]:
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in SUFFIXES
        and path.is_file()
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]


def import_files(
    store: Store,
    files: Sequence[InputFile],
    progress: Progress,
    *,
    reason: str = "",
    keeps_missing: bool = False,
) -> ImportReport:
    ontology_files = [file for file in files if file.suffix.lower() == ".json"]
    tables = []
    for done, file in enumerate(files):
        progress(f"Reading {file.name}", _READ * done / len(files))
        if file not in ontology_files:
            tables.append(read_table(file))
    waiting = partial(progress, "Waiting for another writer", _READ)
    with _as_import(), open_writer(store, waiting) as writer:
        inferred: list[str] = []
        if ontology_files:
            ontology = read_ontology(ontology_files, writer.ontology)
        else:
            progress("Inferring types", _READ)
            outside = link_ends(tables)
            stored_types = writer.types_of(outside)
            tables += implied_nodes(tables, outside - stored_types.keys(), writer.ontology)
            ontology = infer_types(tables, writer.ontology, stored_types)
            inferred += describe_inferred(ontology, writer.ontology)
        written = writer.write(
            ontology,
            _records(tables, ontology, progress),
            Note(printable(f"Import {', '.join(file.name for file in files)}"), reason),
            lambda step, done: progress(step, _VALIDATED + (1 - _VALIDATED) * done),
            from_files=True,
            keeps_missing=keeps_missing,
        )
    return ImportReport(written, inferred)


@contextmanager
def _as_import() -> Iterator[None]:
    try:
        yield
    except RefusedError as error:
        raise ImportRefusedError(error.problems) from None


def _records(
    tables: Sequence[CsvTable], ontology: Ontology, progress: Progress
) -> Iterator[VersionRecord | Problem]:
    reader, done, total = RecordReader(ontology), 0, sum(len(table.rows) for table in tables)
    for table in tables:
        for record in reader.read(table):
            if done % 2000 == 0:
                progress(f"Checking {table.path.name}", _READ + (_VALIDATED - _READ) * done / total)
            done += 1
            yield record
