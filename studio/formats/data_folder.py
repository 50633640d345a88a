"""The files that a Quirrel query loads. They are read as an import reads them, but not stored."""

import os
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path

from compiler.diagnostics.wording import shortened
from compiler.resolve.surroundings import UnreadableFileError
from compiler.values.kinds import Json
from studio.errors import ImportRefusedError, Place, StudioError, refusal
from studio.formats.import_options import ColumnType, FileOptions
from studio.formats.json_text import parse_storable_json, syntax_problem
from studio.formats.tables.delimited import read_delimited
from studio.formats.tables.numerals import PLAIN
from studio.formats.tables.survey import Survey
from studio.formats.tables.table import Table
from studio.formats.tables.values import KINDS, PropertyReader
from studio.formats.text_files import TextFile, examine
from studio.store.records import ABSENT

_SUFFIXES = (".json", ".jsonl", ".csv")
_FLAG_ADVICE = re.compile(r"; [^;`]* --[a-z][^`]*$")
"""The flags of an import cannot be given here."""
_SEVERAL_OBJECTS = re.compile(r"\s*\{[^\n]*\}\s*\n\{")
_MOST_LISTED = 2_000


@dataclass(frozen=True)
class DataFolder:
    folder: Path

    @cached_property
    def _folder(self) -> Path:
        return self.folder.resolve()

    def names(self) -> Collection[str]:
        found = (Path(folder, name) for folder, _, names in os.walk(self._folder) for name in names)
        files = (each for each in islice(found, _MOST_LISTED) if each.suffix in _SUFFIXES)
        names = {each.relative_to(self._folder).with_suffix("").as_posix() for each in files}
        return sorted(filter(self.has, names))

    def has(self, name: str) -> bool:
        return self._file(name) is not None

    def _file(self, name: str) -> Path | None:
        """Neither `..` nor a link leads out of the folder."""
        for file in (self._folder / f"{name}{suffix}" for suffix in _SUFFIXES):
            try:
                if file.resolve().is_relative_to(self._folder) and file.is_file():
                    return file
            except (OSError, RuntimeError):
                continue
        return None

    def read(self, name: str, check_in: Callable[[], None]) -> Sequence[Json]:
        if not (file := self._file(name)):
            raise UnreadableFileError(f"the file of `{name}` has gone")
        try:
            text = examine(file, None, check_in)
            return list((self._rows if file.suffix == ".csv" else self._values)(text, check_in))
        except ImportRefusedError as error:
            causes = (_FLAG_ADVICE.sub("", str(each)) for each in error.problems[:3])
            raise UnreadableFileError("; ".join(causes)) from None
        except StudioError as error:
            raise UnreadableFileError(str(error)) from None

    def _values(self, text: TextFile, check_in: Callable[[], None]) -> Iterator[Json]:
        """The elements of an array, or else one value for the file or for each line."""
        whole = text.read()
        if text.file.suffix == ".json" and not _SEVERAL_OBJECTS.match(whole):
            content = _parsed(whole, Place(str(text.file)))
            yield from content if isinstance(content, list) else [content]
            return
        for number, line in enumerate(whole.split("\n"), 1):
            check_in()
            if line.strip():
                yield _parsed(line, Place(str(text.file), number))

    def _rows(self, text: TextFile, check_in: Callable[[], None]) -> Iterator[Json]:
        """An empty cell is a missing field."""
        table = read_delimited(text, FileOptions(), check_in, has_ids=False)
        # No column has a meaning of its own here, as `id` or `type` has in an import.
        table.roles = [f'"{each}"' if each else "" for each in table.header]
        if twice := [name for name, n in Counter(filter(None, table.header)).items() if n > 1]:
            raise refusal(
                table.name, table.header_line, f"two columns are called `{shortened(twice[0])}`"
            )
        survey, readers = Survey(table, lambda _: check_in()), {}
        for position in table.properties:
            kinds = frozenset(KINDS[each] for each in survey.types(table.title, position))
            if ColumnType.NUMBER in survey.profiles[table.title, position].types:
                kinds |= {"number"} if "string" in kinds and _is_mixed(table, position) else set()
            readers[position] = PropertyReader(
                survey, table.title, position, kinds, (), lambda same: same
            )
        for chunk in table.chunks():
            if chunk.problems:
                raise ImportRefusedError(chunk.problems)
            columns = [reader.read(chunk.columns[place]) for place, reader in readers.items()]
            for place, reader in readers.items():
                for line, cell in zip(chunk.lines, chunk.columns[place], strict=True):
                    if cause := reader.converted.causes.get(cell):
                        raise ImportRefusedError([table.problem(line, cause, place)])
            for cells in zip(*columns, strict=True):
                named = zip(table.properties.values(), cells, strict=True)
                yield {name: cell for name, cell in named if cell is not ABSENT}


def _is_mixed(table: Table, position: int) -> bool:
    """Mostly numbers, with some words. An import has to make all of it text; events need not."""
    cells = [cell for chunk in table.chunks() for cell in chunk.columns[position] if cell]
    others = [cell for cell in cells if not PLAIN.fullmatch(cell)]
    return 2 * len(others) < len(cells) and not any(
        cell.lstrip("-")[:1].isdigit() for cell in others
    )


def _parsed(text: str, place: Place) -> Json:
    try:
        return parse_storable_json(text)
    except ValueError as error:
        raise ImportRefusedError([syntax_problem(place, text.rstrip(), error)]) from None
