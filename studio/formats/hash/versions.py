"""The entities of HASH's files as versions for the store."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import product

from compiler.diagnostics.wording import counted
from compiler.ontology.ontology import Ontology
from compiler.temporal.instants import FOREVER
from compiler.temporal.intervals import ALWAYS, Interval
from studio.errors import PROBLEMS_SHOWN, ImportRefusedError, Place, Problem
from studio.formats.hash.entities import Entity, read_entity
from studio.formats.hash.files import HashFile, Kind
from studio.store.records import VersionRecord


def read_versions(file: HashFile, check_in: Callable[[], None]) -> list[VersionRecord]:
    """With all the history that the file has. An archived row only names its entity."""
    problems: list[Problem] = []
    entities: list[tuple[Place, Entity]] = []
    for place, document in file.entities:
        check_in()
        try:
            entities.append((place, read_entity(document)))
        except ValueError as error:
            problems.append(Problem(place, f"this entity is malformed: {error}"))
    names = {key: name for _, entity in entities for key, name in entity.own_names().items()}
    records, drafts = [], set()
    for place, entity in entities:
        check_in()
        try:
            record = entity.record(place, names)
        except ValueError as error:
            problems.append(Problem(place, f"`{entity.metadata.record_id.entity_id}`: {error}"))
            continue
        if entity.is_draft:
            drafts.add(record.id)
        elif entity.is_archived:
            records.append(_bare(record.place, record.id, record.ends))
        elif file.is_one_belief and record.transaction:
            # The file knows nothing of what was learnt after its pinned time.
            records.append(record._replace(transaction=Interval(record.transaction.start, FOREVER)))
        else:
            records.append(record)
    if problems:
        raise ImportRefusedError(problems[: PROBLEMS_SHOWN + 1])
    if drafts:
        file.notes.append(f"Left out: {counted(len(drafts), 'draft')}.")
    return records


def last_belief(records: Sequence[VersionRecord]) -> list[VersionRecord]:
    """For a workspace whose past is settled: what the file still believes, as of the import."""
    return [
        record._replace(transaction=None)
        if not record.transaction or record.transaction.end == FOREVER
        else _bare(record.place, record.id, record.ends)
        for record in records
    ]


def outside_ends(file: HashFile, records: Sequence[VersionRecord]) -> dict[str, VersionRecord]:
    """A subgraph may stop short of a link's ends. These records would name them."""
    inside = {record.id for record in records}
    return {
        end: _bare(record.place, end, None)
        for record in (records if file.kind is Kind.SUBGRAPH else ())
        for end in record.ends or ()
        if end not in inside
    }


def missing_types(records: Sequence[VersionRecord], ontology: Ontology) -> Iterator[Problem]:
    named: set[str] = set()
    for record in records:
        for url in record.types:
            if url not in ontology.entity_types and url not in named:
                named.add(url)
                cause = (
                    f"`{record.id}` has the entity type `{url}`, which is neither in the workspace"
                    " nor in these files"
                )
                yield Problem(record.place, cause)


def unmet_minimums(records: Sequence[VersionRecord], ontology: Ontology) -> set[str]:
    """The base URLs of the types that require more links than these versions have."""
    types, unmet = ontology.entity_types, set[str]()
    leaving = defaultdict(list)
    for record in records:
        if record.ends and record.types:
            leaving[record.ends[0]].append(record)
    for record in records:
        for closed in map(types.__getitem__, record.types):
            for base, rule in closed.links.items():
                links = [
                    link
                    for link in (leaving[record.id] if rule.min_count else ())
                    if any(base in types[url].lineage for url in link.types)
                ]
                if rule.min_count and _fewest(record, links) < rule.min_count:
                    unmet.update(closed.lineage)
    return unmet


def _fewest(owner: VersionRecord, links: Collection[VersionRecord]) -> int:
    """A count can be lowest only where the owner begins or a link ends."""
    own, *others = ((each.decision, each.transaction or ALWAYS) for each in (owner, *links))
    decisions, beliefs = (
        {span.start, *filter(span.contains, (other[axis].end for other in others))}
        for axis, span in enumerate(own)
    )
    return min(
        sum(decision.contains(when) and belief.contains(known) for decision, belief in others)
        for when, known in product(decisions, beliefs)
    )


def _bare(place: Place, name: str, ends: tuple[str, str] | None) -> VersionRecord:
    return VersionRecord(place, name, (), ends, {}, ALWAYS, None)
