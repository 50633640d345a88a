"""Writes all that a store holds, as of one moment, in terms that owe nothing to PostgreSQL."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import msgspec

from compiler.sqltext.fragments import Statement
from compiler.temporal.instants import Instant, format_timestamp, is_finite
from studio.files import replacing
from studio.formats.backup_records import (
    FILES,
    FORMAT,
    MANIFEST,
    Entity,
    KnownType,
    Manifest,
    Origin,
    Transaction,
    Version,
)
from studio.store.snapshot import Snapshot, open_snapshot
from studio.store.store import Store

_ORIGINS = "SELECT author, path FROM hashql.origins ORDER BY id"
_TRANSACTIONS = """
    SELECT time, description, author, reason, undoes, has_history
    FROM hashql.transactions ORDER BY time"""
_ENTITIES = """
    SELECT own.name, source.name, target.name FROM hashql.entities AS own
    LEFT JOIN hashql.entities AS source ON source.id = own.source
    LEFT JOIN hashql.entities AS target ON target.id = own.target ORDER BY own.id"""
_VERSIONS = """
    SELECT name, type_set, decision_time, transaction_time, properties::text, origin
    FROM hashql.versions JOIN hashql.entities ON entities.id = entity
    ORDER BY entity, transaction_time, decision_time"""


def write_backup(store: Store, path: Path) -> Manifest:
    with (
        open_snapshot(store, lambda: None) as snapshot,
        replacing(path) as stream,
        ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=3) as archive,
    ):
        keys = snapshot.vocabulary.catalog.property_keys
        origins = [Origin(*row) for row in snapshot.channel.fetch(Statement(_ORIGINS, ()))]
        manifest = Manifest(FORMAT, sorted(keys, key=lambda url: int(keys[url])), {}, origins)
        for kind, records in _contents(snapshot).items():
            manifest.lines[FILES[kind]] = _write_lines(archive, FILES[kind], records)
        archive.writestr(MANIFEST, msgspec.json.format(msgspec.json.encode(manifest)))
    return manifest


def _contents(snapshot: Snapshot) -> dict[type, Iterable[object]]:
    def rows(text: str) -> Iterator[Any]:
        yield from chain.from_iterable(snapshot.channel.batches(Statement(text, ())))

    catalog, read = snapshot.vocabulary.catalog, msgspec.json.Decoder(dict[str, msgspec.Raw]).decode
    urls = {key: url for url, key in catalog.property_keys.items()}
    types = rows('SELECT known_from, document::text FROM hashql.ontology ORDER BY url COLLATE "C"')
    return {
        Transaction: (
            Transaction(
                format_timestamp(time),
                what,
                who,
                why,
                None if undoes is None else format_timestamp(undoes),
                has_history,
            )
            for time, what, who, why, undoes, has_history in rows(_TRANSACTIONS)
        ),
        KnownType: (KnownType(format_timestamp(time), _on_one_line(text)) for time, text in types),
        Entity: (Entity(*row) for row in rows(_ENTITIES)),
        Version: (
            Version(
                name,
                catalog.type_sets[type_set],
                (_bound(decision.start), _bound(decision.end)),
                (format_timestamp(transaction.start), _bound(transaction.end)),
                {urls[key]: value for key, value in read(properties).items()},
                origin,
            )
            for name, type_set, decision, transaction, properties, origin in rows(_VERSIONS)
        ),
    }


def _on_one_line(text: str) -> msgspec.Raw:
    return msgspec.Raw(msgspec.json.format(text, indent=-1))


@lru_cache(maxsize=1 << 16)
def _bound(instant: Instant) -> str | None:
    return format_timestamp(instant) if is_finite(instant) else None


def _write_lines(archive: ZipFile, name: str, records: Iterable[object]) -> int:
    count, waiting, encoder = 0, iter(records), msgspec.json.Encoder()
    with archive.open(name, "w", force_zip64=True) as member:
        while batch := list(islice(waiting, 4096)):
            member.write(encoder.encode_lines(batch))
            count += len(batch)
    return count
