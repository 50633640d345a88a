"""Loads PostgreSQL's binary times straight into instants, with no `datetime` for each row."""

from functools import partial
from struct import Struct

import psycopg
from psycopg.abc import Buffer
from psycopg.adapt import AdaptersMap, Loader
from psycopg.pq import Format
from psycopg.types.json import set_json_loads

from compiler.temporal.instants import BEGINNING, FOREVER, Instant, parse_instant
from compiler.temporal.intervals import Interval, IntervalSet
from compiler.values.json import load_json

POSTGRES_EPOCH = parse_instant("2000")
_LOWER_UNBOUNDED, _UPPER_UNBOUNDED = 0x08, 0x10
_INT32, _INT64 = Struct("!i"), Struct("!q")
_FIRST_BOUND, _BOUND_SIZE = 1 + _INT32.size, _INT32.size + _INT64.size
_ONE_BOUNDED = Struct("!13xq4xq")
_new_interval = partial(tuple.__new__, Interval)


def _interval(data: Buffer, offset: int) -> Interval:
    """A flags byte, then a length and a value for each finite bound. Ours are all `[)`."""
    flags, offset = data[offset], offset + _FIRST_BOUND
    start, end = BEGINNING, FOREVER
    if not flags & _LOWER_UNBOUNDED:
        start, offset = _INT64.unpack_from(data, offset)[0] + POSTGRES_EPOCH, offset + _BOUND_SIZE
    if not flags & _UPPER_UNBOUNDED:
        end = _INT64.unpack_from(data, offset)[0] + POSTGRES_EPOCH
    return _new_interval((start, end))


class _InstantLoader(Loader):
    format = Format.BINARY

    def load(self, data: Buffer) -> Instant:
        return int(_INT64.unpack(data)[0]) + POSTGRES_EPOCH


class _IntervalLoader(Loader):
    format = Format.BINARY

    def load(self, data: Buffer) -> Interval:
        return _interval(data, 0)


class _IntervalSetLoader(Loader):
    format = Format.BINARY

    def load(self, data: Buffer) -> IntervalSet:
        if len(data) == _ONE_BOUNDED.size and data[3] == 1:  # by far the most common
            start, end = _ONE_BOUNDED.unpack(data)
            return (_new_interval((start + POSTGRES_EPOCH, end + POSTGRES_EPOCH)),)
        pieces, offset = [], _INT32.size
        while offset < len(data):
            pieces.append(_interval(data, offset + _INT32.size))
            offset += _INT32.size + _INT32.unpack_from(data, offset)[0]
        return tuple(pieces)


def _adapters() -> AdaptersMap:
    adapters = AdaptersMap(psycopg.adapters)
    adapters.register_loader("timestamptz", _InstantLoader)
    adapters.register_loader("tstzrange", _IntervalLoader)
    adapters.register_loader("tstzmultirange", _IntervalSetLoader)
    set_json_loads(load_json, adapters)
    return adapters


ADAPTERS = _adapters()
"""They apply to results asked for with `binary=True`."""
