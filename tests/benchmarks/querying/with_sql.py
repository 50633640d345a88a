"""SQL as a contender: the fastest form of a case, under the planner settings that suit it best."""

import hashlib
import json
import math
import time
from contextlib import suppress
from functools import partial

import psycopg

from tests.benchmarks.querying.contenders import Entry, FailedError
from tests.benchmarks.querying.race import in_turns
from tests.benchmarks.querying.statements import FORMS, Writer

_SETTINGS = (
    "SET max_parallel_workers_per_gather = 0",
    "SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0",
    "SET enable_nestloop = off",
    "SET join_collapse_limit = 30; SET from_collapse_limit = 30",
)
_TRIALS, _MARGIN, _QUICK_SECONDS, _LONGEST_SECONDS = 3, 1.5, 1, 120
_CIRCUMSTANCES = """
    SELECT indexdef FROM pg_indexes WHERE schemaname = %s
    UNION ALL SELECT name || setting FROM pg_settings
    WHERE source = 'configuration file' AND category ~ 'Query Tuning|Resource Usage' ORDER BY 1
"""


class Sql:
    """A choice is kept in the folder `choices` until the SQL, an index or a setting changes."""

    def __init__(self, name, connection, layout_at, choices):
        self.name, self._connection, self._layout_at = name, connection, layout_at
        self._choices = choices
        connection.prepare_threshold = None
        choices.mkdir(exist_ok=True)

    def prepare(self, case):
        layout = self._layout_at(case.instant)
        # At an instant there is nothing to coalesce.
        fitting = (form for form in FORMS if not (case.instant and form.coalesced))
        forms = {case.question.sql(Writer(layout, form)): form for form in fitting}
        self._use("")
        circumstances = self._connection.execute(_CIRCUMSTANCES, [layout.schema]).fetchall()
        digest = hashlib.sha256(repr((forms, _SETTINGS, circumstances)).encode()).hexdigest()
        kept = self._choices / f"{digest}.json"
        if not kept.exists():
            kept.write_text(json.dumps(self._fastest(forms)), encoding="utf-8")
        statement, settings = json.loads(kept.read_bytes())
        self._use(settings)
        heading = f"-- {forms[statement].name}; {settings or 'the usual settings'}"
        return Entry(partial(self._fetch, statement), statement=f"{heading}\n{statement}")

    def plan(self, entry):
        lines = self._connection.execute(f"EXPLAIN ANALYZE {entry.statement}")
        return "\n".join(line for (line,) in lines)

    def _fastest(self, statements):
        """Tries every form, then the best two under other settings, then races the close ones."""
        times, plans = {}, set()

        def attempt(statement, settings):
            self._use(settings)
            plan = self._connection.execute(f"EXPLAIN (COSTS off) {statement}").fetchall()
            if (statement, *plan) not in plans:
                plans.add((statement, *plan))
                to_beat = min([_LONGEST_SECONDS, *times.values()])
                times[statement, settings] = self._trial(statement, settings, to_beat)

        for statement in statements:
            attempt(statement, "")
        for statement, _ in sorted(times, key=times.get)[:2]:
            for settings in _SETTINGS:
                attempt(statement, settings)
        ranking = sorted(times, key=times.get)
        if (best := times[ranking[0]]) == math.inf:
            raise FailedError(f"every form takes over {_LONGEST_SECONDS} s")
        close = [each for each in ranking[:3] if times[each] < _MARGIN * best]
        if len(close) == 1 or best > _QUICK_SECONDS:
            return close[0]
        final = in_turns({each: partial(self._fetch_under, *each) for each in close})
        return min(final, key=final.get)

    def _trial(self, statement, settings, to_beat):
        """The shortest of a few runs, or infinity if it is far behind."""
        self._use(f"{settings}; SET statement_timeout = {round(1000 * _MARGIN * to_beat) + 20}")
        times = []
        with suppress(psycopg.errors.QueryCanceled):
            while len(times) < _TRIALS and sum(times) < _QUICK_SECONDS:
                started = time.perf_counter()
                self._fetch(statement)
                times.append(time.perf_counter() - started)
        return min(times, default=math.inf)

    def _fetch_under(self, statement, settings):
        self._use(settings)
        return self._fetch(statement)

    def _use(self, settings):
        try:
            self._connection.execute(f"RESET ALL; SET jit = off; {settings}")
        except psycopg.errors.QueryCanceled:
            # The time limit of the last trial can strike just as that trial ends.
            self._use(settings)

    def _fetch(self, statement):
        return self._connection.execute(statement, binary=True).fetchall()
