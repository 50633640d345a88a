"""SQL as a contender: the fastest form of a case, under the planner settings that suit it best."""

import hashlib
import json
import math
import time
from functools import partial

import psycopg

from tests.benchmarks.querying.contenders import Entry, FailedError
from tests.benchmarks.querying.statements import FORMS, Writer

_SETTINGS = (
    "SET max_parallel_workers_per_gather = 0",
    "SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0",
    "SET enable_nestloop = off",
    "SET join_collapse_limit = 30; SET from_collapse_limit = 30",
)
# A short limit first, or a slow form would be waited for before a quick one is known.
_LIMITS_IN_SECONDS = (0.2, 1, 5, 60)
_TRIALS = 3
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
        forms = {case.question.sql(Writer(layout, form)): form for form in FORMS}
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
        by_plan = {}
        for settings in ("", *_SETTINGS):
            self._use(settings)
            for statement in statements:
                plan = self._connection.execute(f"EXPLAIN (COSTS off) {statement}").fetchall()
                # The statement counts too: one plan can take longer to find from another text.
                by_plan.setdefault((statement, *plan), (statement, settings))
        for limit in _LIMITS_IN_SECONDS:
            best, chosen = limit, None
            for candidate in by_plan.values():
                if (seconds := self._trial(*candidate, best)) < best:
                    best, chosen = seconds, candidate
            if chosen:
                return chosen
        raise FailedError(f"every form takes over {limit} s")

    def _trial(self, statement, settings, to_beat):
        self._use(f"{settings}; SET statement_timeout = {round(1500 * to_beat) + 20}")
        best = math.inf
        for _ in range(_TRIALS):
            started = time.perf_counter()
            try:
                self._fetch(statement)
            except psycopg.errors.QueryCanceled:
                break
            best = min(best, time.perf_counter() - started)
        return best

    def _use(self, settings):
        try:
            self._connection.execute(f"RESET ALL; SET jit = off; {settings}")
        except psycopg.errors.QueryCanceled:
            # The time limit of the last trial can strike just as that trial ends.
            self._use(settings)

    def _fetch(self, statement):
        return self._connection.execute(statement, binary=True).fetchall()
