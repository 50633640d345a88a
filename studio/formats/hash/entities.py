"""One temporal row of an entity, as HASH and the Block Protocol have spelt it since 2023."""

import re
from typing import Any, Literal

import msgspec
from msgspec import Struct, field

from compiler.stdlib.graph.entity import HASH_ID
from compiler.temporal.instants import BEGINNING, EARLIEST, FOREVER, LATEST, Instant, parse_instant
from compiler.temporal.intervals import ALWAYS, Interval
from compiler.values.kinds import Json
from studio.errors import Place
from studio.formats.hash_subgraph import entity_id
from studio.store.records import VersionRecord

_SIGNED_YEAR = re.compile(r"([+-][0-9]{6})(-.*)")


class _Object(Struct, frozen=True, rename="camel"):
    pass


class _Bound(_Object, frozen=True):
    kind: Literal["inclusive", "exclusive", "unbounded"]
    limit: str = ""

    def instant(self, usual: str, unbounded: Instant) -> Instant:
        """HASH has no unbounded start, so the first instant of the calendar stands for one."""
        if self.kind == "unbounded":
            return unbounded
        text = self.limit
        if signed := _SIGNED_YEAR.fullmatch(text):
            if not 1 <= (year := int(signed[1])) <= 9999:
                return BEGINNING if year < 1 else FOREVER
            text = f"{year:04}{signed[2]}"
        instant = EARLIEST if text.startswith("0000-") else parse_instant(text)
        instant += self.kind != usual
        return BEGINNING if instant == EARLIEST else FOREVER if instant > LATEST else instant


class _Span(_Object, frozen=True):
    start: _Bound
    end: _Bound

    def interval(self) -> Interval:
        return Interval(
            self.start.instant("inclusive", BEGINNING), self.end.instant("exclusive", FOREVER)
        )


class _Times(_Object, frozen=True):
    decision_time: _Span
    transaction_time: _Span


class _Location(_Object, frozen=True):
    name: str | None = None


class _Source(_Object, frozen=True):
    location: _Location | None = None


class _Sources(_Object, frozen=True):
    sources: tuple[_Source, ...] = ()

    def own_name(self, hash_id: str) -> str | None:
        """The id that an entity had before our export turned it into `hash_id`."""
        names = (each.location.name for each in self.sources if each.location)
        return next((name for name in names if name and entity_id(name) == hash_id), None)


class _Provenance(_Object, frozen=True):
    edition: _Sources = _Sources()


class _RecordId(_Object, frozen=True):
    entity_id: str


class _Custom(_Object, frozen=True):
    archived: bool = False


class _Metadata(_Object, frozen=True):
    record_id: _RecordId
    entity_type_ids: tuple[str, ...] = ()
    temporal_versioning: _Times | None = None
    archived: bool = False
    provenance: _Provenance = _Provenance()
    # The older dialect.
    entity_type_id: str | None = None
    custom: _Custom = _Custom()


class _LinkData(_Object, frozen=True):
    left_entity_id: str
    right_entity_id: str
    left_entity_provenance: _Sources = _Sources()
    right_entity_provenance: _Sources = _Sources()


class Entity(_Object, frozen=True):
    metadata: _Metadata
    properties: dict[str, Any] = field(default_factory=dict)
    link_data: _LinkData | None = None

    @property
    def is_archived(self) -> bool:
        return self.metadata.archived or self.metadata.custom.archived

    @property
    def is_draft(self) -> bool:
        hash_id = self.metadata.record_id.entity_id
        parts = HASH_ID.fullmatch(hash_id)
        return bool(parts and parts[3]) and not self.metadata.provenance.edition.own_name(hash_id)

    def own_names(self) -> dict[str, str]:
        """The ids that our export has replaced, by what it wrote in their place."""
        sources = [(self.metadata.record_id.entity_id, self.metadata.provenance.edition)]
        if link := self.link_data:
            sources.append((link.left_entity_id, link.left_entity_provenance))
            sources.append((link.right_entity_id, link.right_entity_provenance))
        return {hash_id: name for hash_id, each in sources if (name := each.own_name(hash_id))}

    def record(self, place: Place, names: dict[str, str]) -> VersionRecord:
        """Raises `ValueError`."""

        def name(hash_id: str) -> str:
            is_uuids = HASH_ID.fullmatch(hash_id)
            return names.get(hash_id) or (hash_id.lower() if is_uuids else hash_id)

        metadata, link, times = self.metadata, self.link_data, self.metadata.temporal_versioning
        types = {*metadata.entity_type_ids, *filter(None, [metadata.entity_type_id])}
        if not (types and metadata.record_id.entity_id):
            raise ValueError(f"it has no `{'entityId' if types else 'entityTypeIds'}`")
        believed = times.transaction_time.interval() if times else None
        return VersionRecord(
            place,
            name(metadata.record_id.entity_id),
            tuple(sorted(types)),
            (name(link.left_entity_id), name(link.right_entity_id)) if link else None,
            self.properties,
            times.decision_time.interval() if times else ALWAYS,
            believed and Interval(max(believed.start, EARLIEST), believed.end),
        )


def read_entity(document: Json) -> Entity:
    """Raises `ValueError`."""
    try:
        return msgspec.convert(document, Entity)
    except msgspec.ValidationError as error:
        raise ValueError(str(error)[:1].lower() + str(error)[1:]) from None
