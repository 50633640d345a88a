"""The register as the rivals can hold it, read from the generator's files and not from our store.

Neither rival has transaction time, so they get only what is believed now. And as is usual in a
property graph, a link is cut to the lifetimes of its ends, so that no query need check them.
"""

from collections import defaultdict

import pandas as pd

from compiler.temporal.instants import FOREVER, parse_instant
from compiler.temporal.intervals import Interval, coalesce
from tests.benchmarks.querying.register import ENDS, PROPERTIES


def read_beliefs(folder):
    """For each type, a table of its versions, whose times are the instants `since` and `until`."""
    tables, lives = {}, {}
    for kind, properties in PROPERTIES.items():
        table = pd.read_csv(folder / f"{kind.lower()}.csv", dtype={"transaction_to": str})
        table = table[table.transaction_to.isna()]
        table = table.assign(
            since=_instants(table.decision_from), until=_instants(table.decision_to)
        )
        ends = ("source", "target") if kind in ENDS else ()
        for column, end_kind in zip(ends, ENDS.get(kind, ()), strict=True):
            life = table[[column]].join(lives[end_kind], on=column)
            table = table.assign(
                since=table.since.clip(lower=life.since), until=table.until.clip(upper=life.until)
            )
        # Taken before the empty versions go, so that a link to one of those finds its end.
        lives[kind] = lifetimes(table)
        tables[kind] = table[table.since < table.until][
            ["id", *ends, "since", "until", *properties]
        ]
    return tables


def lifetimes(table):
    return table.groupby("id").agg({"since": "min", "until": "max"})


def _instants(dates):
    known = {text: parse_instant(text) for text in dates.dropna().unique()}
    return pd.Series([known.get(text, FOREVER) for text in dates], dates.index, "int64")


def coalesced(pieces):
    """Rows with `during`, from pieces `(*values, since, until)`. Names tell bindings apart."""
    groups = defaultdict(list)
    for *key, since, until in pieces:
        groups[tuple(key)].append(Interval(since, until))
    return [(*key, coalesce(intervals)) for key, intervals in groups.items()]
