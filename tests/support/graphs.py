"""A database, with short ways to fill it and ask it."""

import json
from pathlib import Path

import psycopg

from compiler.diagnostics.render import render_text
from compiler.diagnostics.source import Source
from compiler.temporal.axes import AxesRequest, parse_when
from compiler.temporal.intervals import format_intervals
from compiler.values.json import to_json
from studio.cli.running import with_engine
from studio.engine.query import Query
from studio.engine.writing import Program, Terms
from studio.formats.import_options import ImportOptions
from studio.formats.importer import import_files
from studio.formats.sources import find_files
from studio.store.store import Server, Store

ROOT = Path(__file__).parents[2]
SHARED_DATA = ROOT.parent / "shared" / "data"
CONGRESS = SHARED_DATA / "congress"
TABLES = (
    "transactions",
    "ontology",
    "type_sets",
    "property_keys",
    "entities",
    "versions",
    "origins",
)


def write_files(folder, files):
    """A name ending in `_json` or `_csv` gets that suffix. JSON is given as Python data."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        path = folder / ".".join(name.rsplit("_", 1))
        text = content if isinstance(content, str | bytes) else json.dumps(content, indent=1)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def question(text, decision="now", transaction="now"):
    query = text if isinstance(text, Query) else Query(Source("query", text))
    return query, AxesRequest(*map(parse_when, (decision, transaction)))


class Graph:
    def __init__(self, url, scratch=None):
        self.url, self.location, self._scratch, self._imports = url, Server(url), scratch, 0

    def import_paths(self, *paths, progress=lambda step, done: None, **options):
        with Store(self.location) as store:
            return import_files(store, find_files(paths), progress, ImportOptions(**options))

    def load(self, **files):
        self._imports += 1
        return self.import_paths(write_files(self._scratch / f"import-{self._imports}", files))

    def load_again(self, keeps_missing=False, **files):
        """Over the files of the last `load`."""
        folder = write_files(self._scratch / f"import-{self._imports}", files)
        return self.import_paths(folder, keeps_missing=keeps_missing)

    def plan(self, text, decision="now", transaction="now"):
        query, request = question(text, decision, transaction)
        explanation = with_engine(self.location, lambda engine: engine.explain(query, request))
        assert not explanation.compilation.errors, render_text(explanation.compilation.diagnostics)
        return explanation.plan

    def result(self, text, decision="now", transaction="now", **options):
        query, request = question(text, decision, transaction)
        outcome = with_engine(self.location, lambda engine: engine.run(query, request, **options))
        assert outcome.result, render_text(outcome.compilation.diagnostics)
        return outcome.result

    def values(self, text, **axes):
        return [to_json(row.value) for row in self.result(text, **axes).rows]

    def timed(self, text, **axes):
        rows = self.result(text, **axes).rows
        return [(to_json(row.value), format_intervals(row.during)) for row in rows]

    def transact(self, intent, **terms):
        return with_engine(self.location, lambda engine: engine.write(intent, Terms(**terms)))

    def write(self, text, decision="now", **terms):
        receipt = self.transact(Program(*question(text, decision)), **terms)
        assert not receipt.compilation.errors, render_text(receipt.compilation.diagnostics)
        return receipt

    def refusal(self, text, decision="now"):
        """What is said of a write that changes nothing."""
        before, receipt = self.dump(), self.transact(Program(*question(text, decision)))
        assert receipt.compilation.errors
        assert self.dump() == before
        return render_text(receipt.compilation.diagnostics)

    def sql(self, statement, *parameters):
        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute("SET datestyle = ISO")
            cursor = connection.execute(statement, parameters or None)
            return cursor.fetchall() if cursor.description else None

    def dump(self):
        """All that is stored."""
        Store(self.location).close()
        return {
            name: sorted(self.sql(f"SELECT t::text FROM hashql.{name} AS t")) for name in TABLES
        }
