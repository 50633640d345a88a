"""How much a store holds, and over what times."""

from dataclasses import dataclass

from compiler.ontology.ontology import Ontology
from compiler.sqltext.fragments import Statement
from compiler.temporal.instants import Instant
from compiler.temporal.intervals import Interval
from studio.store.snapshot import Snapshot

# Files often write 0001-01-01 and 9999-12-31 for "always". Those would crush a time scale.
_OVERVIEW = Statement(
    """SELECT (SELECT count(*) FROM hashql.entities), min(lower(transaction_time)),
              min(bound) FILTER (WHERE bound > '0002-01-01'),
              max(bound) FILTER (WHERE bound < '9999-01-01')
       FROM hashql.versions,
       LATERAL (VALUES (lower(decision_time)), (upper(decision_time))) AS bounds (bound)""",
    (),
)


@dataclass(frozen=True)
class Overview:
    ontology: Ontology
    last_write: Instant | None
    entities: int
    decision: Interval
    transaction: Interval
    """Each runs from the first recorded time to the last, takes in now, and may be empty."""


def load_overview(snapshot: Snapshot) -> Overview:
    [(entities, first_belief, first, last)] = snapshot.channel.fetch(_OVERVIEW)

    def around_now(*instants: Instant | None) -> Interval:
        known = [snapshot.now, *(instant for instant in instants if instant is not None)]
        return Interval(min(known), max(known))

    ontology = snapshot.vocabulary.ontology
    return Overview(
        ontology, snapshot.last_write, entities, around_now(first, last), around_now(first_belief)
    )
