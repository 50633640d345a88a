"""One consistent view of the store, with one `now`."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache, cached_property
from itertools import count
from weakref import WeakKeyDictionary

from compiler.ontology.ontology import Ontology
from compiler.sqltext.fragments import Statement
from compiler.temporal.instants import Instant, format_timestamp
from studio.errors import StudioError
from studio.store import locks
from studio.store.channel import Channel
from studio.store.replicas import replica_with
from studio.store.store import Store
from studio.store.vocabulary import READ_VOCABULARY, Vocabulary

# The last transaction and the horizon count towards `now`, in case the clock has been set back.
_BEGIN = f"""
    BEGIN; SELECT pg_advisory_lock_shared({locks.CLOCK}); COMMIT;
    BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
    SELECT (extract(epoch FROM greatest(clock_timestamp(), settled)) * 1000000)::bigint,
           (extract(epoch FROM last) * 1000000)::bigint,
           (extract(epoch FROM settled) * 1000000)::bigint
    FROM (SELECT max(time) AS last, greatest(max(time), (TABLE hashql.horizon)) AS settled
          FROM hashql.transactions) AS latest;
    SELECT pg_advisory_unlock_shared({locks.CLOCK});
    SAVEPOINT reading"""

_LAST_THAT_COUNTS = """
    SELECT max(time) FROM hashql.transactions WHERE time <= $1::timestamptz OR has_history"""
_FEWEST_TO_DIVIDE = 50_000
_VOCABULARIES = WeakKeyDictionary[Store, tuple[Instant | None, Vocabulary]]()
"""Each as of a last write."""


class Snapshot:
    """The server opens it while the caller works on. Asking anything of it waits for that."""

    def __init__(
        self,
        store: Store,
        open_channel: Callable[[], Channel],
        open_replica: Callable[[Instant], Channel | None],
    ) -> None:
        self._store, self._open_channel = store, open_channel
        self._open_replica, self._has_settled = cache(open_replica), False
        self._channel, self._helpers = open_channel(), list[Channel]()
        self._opening = self._channel.script(_BEGIN)
        self._guess: Ontology | None = None

    @property
    def channel(self) -> Channel:
        _ = self.now
        return self._channel

    @property
    def now(self) -> Instant:
        return self._clock[0]

    @property
    def last_write(self) -> Instant | None:
        return self._clock[1]

    @cached_property
    def vocabulary(self) -> Vocabulary:
        known = _VOCABULARIES.get(self._store)
        if not known or known[0] != self.last_write:
            [row] = self.channel.fetch(Statement(READ_VOCABULARY, ()))
            known = _VOCABULARIES[self._store] = self.last_write, Vocabulary.from_row(row)
        return known[1]

    def channels(self) -> Iterator[Channel]:
        """`channel`, then others, which are outside the transaction.

        They agree with it on what was believed at any time up to `now`, since that never changes.
        """
        yield self.channel
        for number in count():
            if number == len(self._helpers):
                self._helpers.append(self._open_channel())
            yield self._helpers[number]

    def replica(self, pinned: Instant) -> Channel | None:
        """One that knows what was believed at that transaction time. It is outside the snapshot."""
        if not self._store.replicas or (write := self.last_write) is None:
            return None
        if pinned < write:
            [(write,)] = self.channel.fetch(
                Statement(_LAST_THAT_COUNTS, (format_timestamp(pinned),))
            )
        return None if write is None else self._open_replica(write)

    def settle(self, pinned: Instant) -> None:
        """Makes sure that no write will get a time before this one, whatever the clock does."""
        if self._clock[2] < pinned < self.now and not self._has_settled:
            self._has_settled = True
            # A read-only session cannot do it. Its answer is right all the same.
            with suppress(StudioError), self._store.connect() as connection:
                connection.execute("SELECT hashql.advance_horizon()")

    @property
    def cores(self) -> int:
        """How many are worth dividing a statement between."""
        return self._store.cores if self.vocabulary.size >= _FEWEST_TO_DIVIDE else 1

    def likely_ontology(self) -> Ontology:
        """It does not wait, if an earlier snapshot has read one."""
        known = _VOCABULARIES.get(self._store)
        self._guess = self._guess or (known[1] if known else self.vocabulary).ontology
        return self._guess

    def has_misled(self) -> bool:
        return self._guess not in (None, self.vocabulary.ontology)

    @cached_property
    def _clock(self) -> tuple[Instant, Instant | None, Instant]:
        _, [(now, last_write, settled)], _ = self._opening
        return now, last_write, settled


@contextmanager
def open_snapshot(store: Store, check_in: Callable[[], None]) -> Iterator[Snapshot]:
    def open_channel() -> Channel:
        return stack.enter_context(closing(Channel(stack.enter_context(store.borrow()), check_in)))

    def open_replica(write: Instant) -> Channel | None:
        return replicas.enter_context(replica_with(store, write, check_in))

    with ExitStack() as replicas, ExitStack() as stack:
        yield (snapshot := Snapshot(store, open_channel, open_replica))
        _ = snapshot.now  # or the connection could go back with the clock's lock held
