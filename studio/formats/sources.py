"""Finds the files of an import, and opens each by its kind. It needs no database."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path

from compiler.diagnostics.wording import listing
from studio.errors import ImportRefusedError, Place, Problem, refusal
from studio.files import InputFile, unreadable
from studio.formats.archives import archived_files
from studio.formats.hash.files import HashFile, is_snapshot, read_document, read_snapshot
from studio.formats.import_options import ImportOptions
from studio.formats.json_text import parse_storable_json, syntax_problem
from studio.formats.networks.reading import read_network
from studio.formats.tables.delimited import read_delimited
from studio.formats.tables.objects import read_json_lines, read_json_tables
from studio.formats.tables.table import Table
from studio.formats.tables.workbook import read_workbook
from studio.formats.text_files import TextFile, examine

_DELIMITED, _WORKBOOKS = (".csv", ".tsv"), (".xlsx", ".xlsm")
_JSON, _NETWORKS = (".json", ".jsonl", ".ndjson"), (".graphml", ".gexf")
SUFFIXES = (*_DELIMITED, *_WORKBOOKS, *_JSON, *_NETWORKS)
_IF_NAMED = {".txt": _DELIMITED, ".tab": _DELIMITED, ".xml": _NETWORKS}
"""In a folder, these are more likely something else."""


@dataclass
class Sources:
    tables: list[Table] = field(default_factory=list)
    hash_files: list[HashFile] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    """Of the files that could not be opened."""

    @property
    def notes(self) -> list[str]:
        named: list[Table | HashFile] = [*self.tables, *self.hash_files]
        return [f"{Path(each.name).name}: {note}" for each in named for note in each.notes]


def find_files(paths: Sequence[Path]) -> list[InputFile]:
    """The files given, and those with a known suffix in the folders and zip files given."""
    found: dict[str, InputFile] = {}
    for path in paths:
        files: Sequence[InputFile] = [path]
        try:
            path.stat()
            if path.is_dir():
                files = _below(path)
            elif not path.is_file():
                raise OSError(0, "it is not a plain file")
            elif path.suffix.lower() == ".zip":
                files = archived_files(path, SUFFIXES)
        except OSError as error:
            raise unreadable(path, error) from None
        if not files or files[0].suffix.lower() not in (*SUFFIXES, *_IF_NAMED):
            kinds = listing((".csv", ".tsv", ".xlsx", *_JSON[:2], *_NETWORKS))
            raise refusal(path, None, f"only {kinds} files can be imported, or a .zip of them")
        for file in files:
            found.setdefault(str(file.resolve() if isinstance(file, Path) else file), file)
    return list(found.values())


def _below(folder: Path) -> list[Path]:
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in SUFFIXES
        and path.is_file()
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    ]


def open_sources(
    files: Sequence[InputFile], options: ImportOptions, on_file: Callable[[int], None]
) -> Sources:
    """`on_file` is told again and again which one is being read."""
    sources = Sources()
    for number, file in enumerate(files):
        try:
            for each in _opened(file, options, partial(on_file, number)):
                if isinstance(each, Table):
                    sources.tables.append(each)
                else:
                    sources.hash_files.append(each)
        except ImportRefusedError as error:
            sources.problems += [] if options.of(file).is_skipped else error.problems
    return sources


def _opened(
    file: InputFile, options: ImportOptions, check_in: Callable[[], None]
) -> Sequence[Table | HashFile]:
    suffix = _IF_NAMED.get(file.suffix.lower(), [file.suffix.lower()])[0]
    if suffix in _WORKBOOKS:
        return read_workbook(file, options, check_in)
    if suffix in _NETWORKS:
        return read_network(file, options, check_in)
    text = examine(file, options.of(file).encoding, check_in)
    if suffix in _DELIMITED:
        return [read_delimited(text, options.of(file), check_in)]
    opened = _opened_json(text, options, check_in)
    for each in opened:
        if isinstance(each, Table):
            each.notes |= dict.fromkeys(text.notes)
    is_skipped = options.of(file).is_skipped
    return [each for each in opened if isinstance(each, Table) or not is_skipped]


def _opened_json(
    text: TextFile, options: ImportOptions, check_in: Callable[[], None]
) -> Sequence[Table | HashFile]:
    """Its content tells whether it has a value to a line, whatever its suffix says."""
    file = text.file
    with text.open() as stream:
        first, *more = [*islice(filter(str.strip, stream), 2)] or [""]
    if not first:
        raise refusal(file, None, "the file is empty")
    is_whole_line = first.lstrip().startswith("{") and first.strip() != "{"
    if is_whole_line and (file.suffix.lower() != ".json" or (more and first.rstrip()[-1] == "}")):
        if is_snapshot(first, text.read):
            return [read_snapshot(str(file), text.read(), check_in)]
        return [read_json_lines(text, options.of(file), check_in)]
    whole = text.read()
    try:
        content = parse_storable_json(whole)
    except ValueError as error:
        raise ImportRefusedError([syntax_problem(Place(str(file)), whole, error)]) from None
    if content == []:
        return []
    found = read_document(str(file), whole, content)
    return [found] if found else read_json_tables(file, whole, content, options, check_in)
