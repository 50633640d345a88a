import json

import pytest

from compiler.diagnostics.source import Source
from compiler.pipeline import compile_query
from compiler.sql.catalog import Catalog
from compiler.sql.statements import generate
from compiler.temporal.axes import AxesRequest, Period
from tests.support.ontologies import HARBOUR, base, ontology_of, url

QUERY = """
    match (v: Vessel) -[:DocksAt]-> (p)
    where v.name == {text} || v.name < {text} || v.length > {number} || [v.code] == [{text}]
       || (`{name}`: p.contact.email) == (`{name}`: {text})
       || exists(match (q: Port) where q.name != {text})
    return (`{name}`: v.name ?? {text})
"""


@pytest.mark.parametrize("variable", ["decision", "transaction", None])
def test_no_value_changes_the_text_of_the_statement(variable):
    def statement(text, number, name, now, key):
        source = Source("query", QUERY.format(text=json.dumps(text), number=number, name=name))
        plan = compile_query(source, ontology_of(HARBOUR)).plan
        request = AxesRequest(**({variable: Period(now - 5, now)} if variable else {}))
        catalog = Catalog({int(key): (url("Vessel"),)}, {base("Name"): key})
        return generate(plan.read, request.resolve(now), catalog)

    hostile = "'; DROP TABLE hashql.versions; -- %s $1 {}"
    first, second = (
        statement("plain", 1, "a", 10**9, "7"),
        statement(hostile, 2.5, "b'--", 10**15, "8"),
    )
    assert first.text == second.text
    assert hostile in second.parameters
