"""What the HASH files of an import add to a workspace."""

from collections.abc import Callable, Sequence

from compiler.diagnostics.wording import listing
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import base_url
from studio.errors import ImportRefusedError
from studio.formats.hash.files import HashFile
from studio.formats.hash.types import read_ontology, without_minimums
from studio.formats.hash.versions import (
    last_belief,
    missing_types,
    outside_ends,
    read_versions,
    unmet_minimums,
)
from studio.store.records import VersionRecord
from studio.store.writer import Writer


def read_hash_files(
    files: Sequence[HashFile], writer: Writer, check_in: Callable[[], None]
) -> tuple[Ontology, list[VersionRecord]]:
    known, records = writer.ontology, list[VersionRecord]()
    ontology = read_ontology([each for file in files for each in file.types], known)
    outside: dict[str, VersionRecord] = {}
    for file in files:
        own = read_versions(file, check_in)
        if not writer.accepts_history and any(each.transaction for each in own):
            file.notes.append(
                "The workspace has a past of its own, so only its last belief is taken."
            )
            own = last_belief(own)
        records += own
        outside |= outside_ends(file, own)
    if problems := list(missing_types(records, ontology)):
        raise ImportRefusedError(problems)
    defined = {each.id for each in records} | writer.stored_ids(outside)
    records += [record for name, record in outside.items() if name not in defined]

    # HASH does not count links, and a subgraph may stop short of them.
    unmet = unmet_minimums(records, ontology)
    new = {url: schema for url, schema in ontology.schemas.items() if url not in known.schemas}
    if eased := [url for url in new if base_url(url) in unmet and url in ontology.entity_types]:
        titles = listing(sorted(set(map(ontology.title, eased))))
        files[0].notes.append(
            f"Some entities lack links that {titles} would require, so none is required."
        )
        ontology = known.extended(
            without_minimums(new[url]) if url in eased else new[url] for url in new
        )
    return ontology, records
