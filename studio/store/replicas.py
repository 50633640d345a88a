"""Finds a replica that already has all that a read could see."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from time import monotonic
from weakref import WeakKeyDictionary

import psycopg

from compiler.sqltext.fragments import Statement
from compiler.temporal.instants import Instant, format_timestamp
from studio.errors import StudioError
from studio.store.channel import Channel
from studio.store.store import Store

_REST_SECONDS = 15
_FAILED_AT = WeakKeyDictionary[Store, float]()
# No other database has a transaction at just that microsecond, so this finds a wrong URL too.
_HAS_REPLAYED = "SELECT true FROM hashql.transactions WHERE time = $1::timestamptz"


@contextmanager
def replica_with(
    store: Store, write: Instant, check_in: Callable[[], None]
) -> Iterator[Channel | None]:
    """They take turns. One that fails is left alone for a while."""
    store.replicas.rotate(-1)
    for replica in list(store.replicas):
        if monotonic() < _FAILED_AT.get(replica, -_REST_SECONDS) + _REST_SECONDS:
            continue
        with ExitStack() as stack:
            try:
                channel = stack.enter_context(
                    closing(Channel(stack.enter_context(replica.borrow()), check_in))
                )
                list(channel.script("BEGIN READ ONLY; SAVEPOINT reading"))
                has_it = channel.fetch(Statement(_HAS_REPLAYED, (format_timestamp(write),)))
            except (psycopg.Error, StudioError):
                _FAILED_AT[replica] = monotonic()
                continue
            if has_it:
                yield channel
                return
    yield None
