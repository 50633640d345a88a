"""Reads a backup. Its structure is checked, but not its data against its ontology: that was done
when the data was written, and a later release may be stricter."""

import zlib
from collections.abc import Iterator
from functools import lru_cache, partial
from io import BufferedReader
from pathlib import Path
from typing import IO, TypeVar
from zipfile import BadZipFile, ZipFile

import msgspec

from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import read_schema
from compiler.temporal.instants import BEGINNING, FOREVER, Instant, parse_instant
from compiler.temporal.intervals import Interval
from compiler.values.json import load_json
from studio.errors import StudioError
from studio.files import unreadable
from studio.formats.archives import is_readable
from studio.formats.backup_records import (
    FILES,
    FORMAT,
    MANIFEST,
    Entity,
    KnownType,
    Manifest,
    Transaction,
    Version,
)
from studio.store.filling import Filling, StoredVersion, open_filling
from studio.store.notes import Note
from studio.store.schema import too_new
from studio.store.store import Store

_Record = TypeVar("_Record")
_LONGEST_LINE = 1 << 28
_instant = lru_cache(maxsize=1 << 16)(parse_instant)


def restore_backup(store: Store, path: Path) -> Manifest:
    """Into a store that holds nothing, and whole or not at all."""
    reader = None
    try:
        with ZipFile(path) as archive, open_filling(store) as filling:
            reader = _Reader(archive, path)
            return reader.fill(filling)
    except OSError as error:
        raise unreadable(path, error) from None
    except (BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        cause = f"{path}: this is not a whole backup ({error})"
    except (ValueError, msgspec.DecodeError, RecursionError) as error:
        cause = f"{reader.place if reader else path}: {error}"
    raise StudioError("restore::refused", f"nothing was restored\n  {cause}")


class _Reader:
    """What is wrong raises `ValueError`, and `place` then says where."""

    def __init__(self, archive: ZipFile, path: Path) -> None:
        self._archive, self._path = archive, path
        self._name, self._line = "", 0
        self._manifest = Manifest(FORMAT)

    @property
    def place(self) -> str:
        return f"{self._path / self._name}{f':{self._line}' * bool(self._line)}"

    def fill(self, filling: Filling) -> Manifest:
        self._manifest = manifest = self._read_manifest()
        if manifest.format > FORMAT:
            raise too_new(f"the backup {self._path}", manifest.format, FORMAT)
        filling.add_origins([(each.author, each.path) for each in manifest.origins])
        filling.add_transactions(map(_logged, self._records(Transaction)))
        types = [
            (_instant(each.known_from), read_schema(load_json(bytes(each.schema).decode())))
            for each in self._records(KnownType)
        ]
        filling.add_vocabulary(
            Ontology(schema for _, schema in types),
            {schema.url: time for time, schema in types},
            manifest.properties,
        )
        filling.add_entities((each.id, each.source, each.target) for each in self._records(Entity))
        filling.add_versions(map(_stored, self._records(Version)))
        return manifest

    def _read_manifest(self) -> Manifest:
        with self._open(MANIFEST) as member:
            return msgspec.json.decode(member.read(_LONGEST_LINE), type=Manifest)

    def _open(self, name: str) -> IO[bytes]:
        self._name, self._line = "", 0
        if name not in self._archive.namelist() or not is_readable(self._archive.getinfo(name)):
            raise ValueError(f"it is no backup, since it has no readable `{name}`")
        self._name = name
        return self._archive.open(name)

    def _records(self, kind: type[_Record]) -> Iterator[_Record]:
        decoder, count = msgspec.json.Decoder(kind), 0
        with BufferedReader(self._open(FILES[kind])) as member:  # type: ignore[type-var]
            for count, line in enumerate(iter(partial(member.readline, _LONGEST_LINE), b""), 1):
                self._line = count
                yield decoder.decode(line)
        self._line = 0
        if count != (listed := self._manifest.lines.get(FILES[kind])):
            raise ValueError(f"it has {count} lines, but the manifest says {listed}")


def _logged(transaction: Transaction) -> tuple[Instant, str, Note]:
    undoes = None if transaction.undoes is None else _instant(transaction.undoes)
    note = Note(transaction.description, transaction.reason, undoes, transaction.has_history)
    return _instant(transaction.time), transaction.author, note


def _stored(version: Version) -> StoredVersion:
    def interval(start: str | None, end: str | None) -> Interval:
        return Interval(
            BEGINNING if start is None else _instant(start),
            FOREVER if end is None else _instant(end),
        )

    times = interval(*version.decision), interval(*version.transaction)
    return StoredVersion(version.id, version.types, *times, version.properties, version.origin)
