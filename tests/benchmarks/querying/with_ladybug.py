"""Ladybug as a contender.

A node is an identity, keyed by its name, with a state node for each version. A link is an edge for
each version. No edge can start at an edge, so a posting runs from the person, and names the
employment and its company. Cypher has no algebra of intervals: over history it gives the pieces of
a join, which Python coalesces, and it cannot negate, count, rank or search at each instant.
"""

from contextlib import closing, contextmanager

import ladybug

from compiler.temporal.instants import parse_instant
from tests.benchmarks.querying.beliefs import coalesced, lifetimes, read_beliefs
from tests.benchmarks.querying.contenders import Entry
from tests.benchmarks.querying.register import ENDS


def _holding(aliases):
    return " AND ".join(f"{each}.since <= $at AND {each}.until > $at" for each in aliases.split())


def _joined(outputs, **steps):
    """At an instant and over history. A step is a pattern that ends in a condition, under the
    name of the version in it.

    Each step has its own MATCH. Given several hops with conditions in one, Ladybug 0.22 pairs the
    wrong edges.
    """
    at_instant, over_history, before = [], [], None
    for name, step in steps.items():
        at_instant.append(f"MATCH {step} AND {_holding(name)} WITH *")
        since, until = f"{name}.since", f"{name}.until"
        if before:
            step += f" AND {since} < {before}_until AND {until} > {before}_since"
            since = f"CASE WHEN {since} > {before}_since THEN {since} ELSE {before}_since END"
            until = f"CASE WHEN {until} < {before}_until THEN {until} ELSE {before}_until END"
        over_history.append(
            f"MATCH {step} WITH *, {since} AS {name}_since, {until} AS {name}_until"
        )
        before = name
    return (
        f"{' '.join(at_instant)} RETURN {outputs}",
        f"{' '.join(over_history)} RETURN {outputs}, {before}_since, {before}_until",
    )


def _reached(kind, name, link, most):
    # A search for shortest ways never comes back to its start, so cycles are looked for apart.
    way = f"[:{link}* SHORTEST 1..{{}} (r, n | WHERE {_holding('r')})]"
    start = f"MATCH (a:{kind} {{name: '{name}'}})"
    return (
        f"{start}-{way.format(most)}->(b:{kind}) RETURN b.name"
        f" UNION {start}-{way.format(most - 1)}->(:{kind})-[back:{link}]->(b:{kind})"
        f" WHERE b.name = '{name}' AND {_holding('back')} RETURN DISTINCT b.name",
        None,
    )


_CYPHER = {
    "lookup": _joined(
        "s.city, s.income", s="(p:Person)-[:PersonIs]->(s) WHERE p.name = 'Person 7'"
    ),
    "range_filter": _joined(
        "s.name, s.income", s="(s:PersonState) WHERE s.income >= 90000 AND s.income <= 95000"
    ),
    "one_hop": _joined(
        "p.name, e.salary",
        e="(p:Person)-[e:Employment]->(c:Company) WHERE c.name = 'Company 3'",
    ),
    "two_hops": _joined(
        "a.name, b.name, c.name",
        s="(s:PersonState)<-[:PersonIs]-(a:Person) WHERE s.city = 'City 25'",
        k="(a)-[k:Knows]->(b:Person) WHERE true",
        e="(b)-[e:Employment]->(c:Company) WHERE true",
    ),
    "three_hops": _joined(
        "b.name, c.name, d.name",
        ab="(a:Company)<-[ab:Supplies]-(b:Company) WHERE a.name = 'Company 8'",
        bc="(b)<-[bc:Supplies]-(c:Company) WHERE true",
        cd="(c)<-[cd:Supplies]-(d:Company) WHERE true",
    ),
    "t_junction": _joined(
        "p.name, posting.company",
        posting="(p:Person)-[posting:Posting]->(s:Site) WHERE s.name = 'Site 10'",
    ),
    "negation": (
        f"""MATCH (s:PersonState)<-[:PersonIs]-(p:Person)
        WHERE s.city = 'City 2' AND {_holding("s")}
          AND NOT EXISTS {{ MATCH (p)-[e:Employment]->(:Company) WHERE {_holding("e")} }}
        RETURN p.name""",
        None,
    ),
    "grouped_count": (
        f"""MATCH (:Person)-[e:Employment]->(:Company)-[:CompanyIs]->(s:CompanyState)
        WHERE {_holding("e s")} RETURN s.sector, count(*)""",
        None,
    ),
    "top_k": (
        f"""MATCH (s:CompanyState) WHERE {_holding("s")}
        RETURN s.name, s.revenue ORDER BY s.revenue DESC, s.name LIMIT 10""",
        None,
    ),
    "top_k_counts": (
        f"""MATCH (:Company)-[s:Supplies]->(c:Company) WHERE {_holding("s")}
        RETURN c.name, count(*) AS suppliers ORDER BY suppliers DESC, c.name LIMIT 10""",
        None,
    ),
    "reach_1_to_3": _reached("Person", "Person 7", "Knows", 3),
    # Ladybug needs some bound, and no way is this long.
    "reach_any": _reached("Company", "Company 1", "Owns", 100),
}


@contextmanager
def open_ladybug(databases):
    path = databases.built("ladybug", lambda path: _load(path, read_beliefs(databases.files())))
    with _connect(path, read_only=True) as connection:
        connection.execute("CALL var_length_extend_max_depth = 100")
        yield Ladybug(connection)


class Ladybug:
    name = "Ladybug"

    def __init__(self, connection):
        self._connection = connection

    def prepare(self, case):
        at_instant, over_history = _CYPHER[case.question.name]
        if case.instant:
            text = at_instant.replace("$at", str(parse_instant(case.instant)))
            return Entry(lambda: self._fetch(text), lambda rows: [*map(tuple, rows)])
        return over_history and Entry(lambda: coalesced(self._fetch(over_history)))

    def _fetch(self, text):
        return self._connection.execute(text).get_all()


@contextmanager
def _connect(path, **options):
    with (
        closing(ladybug.Database(path, **options)) as database,
        closing(ladybug.Connection(database)) as connection,
    ):
        yield connection


def _load(path, tables):
    employments = tables["Employment"].groupby("id")[["source", "target"]].first()
    employments.columns = ["person", "company"]
    postings = tables["Posting"].join(employments, on="source")
    postings = postings.assign(employment=postings.source, source=postings.pop("person"))
    tables, ends = tables | {"Posting": postings}, ENDS | {"Posting": ("Person", "Site")}
    with _connect(path) as connection:

        def add(kind, name, table, *clauses):
            columns = [
                f"{column} {'INT64' if dtype.kind == 'i' else 'STRING'}"
                for column, dtype in table.dtypes.items()
                if column not in ("source", "target")
            ]
            parts = [*clauses, *columns] if kind == "REL" else [*columns, *clauses]
            connection.execute(f"CREATE {kind} TABLE {name} ({', '.join(parts)})")
            table.to_parquet(file := path.with_name(f"{name}.parquet"), index=False)
            connection.execute(f"COPY {name} FROM '{file}'")

        for kind, table in tables.items():
            if kind in ends:
                table = table[["source", "target", *table.columns.drop(["source", "target"])]]
                add("REL", kind, table, "FROM {} TO {}".format(*ends[kind]))
                continue
            add("NODE", kind, lifetimes(table).reset_index(names="name"), "PRIMARY KEY (name)")
            states = table.assign(state=range(len(table)))
            add("NODE", f"{kind}State", states, "PRIMARY KEY (state)")
            links = states[["id", "state"]].set_axis(["source", "target"], axis="columns")
            add("REL", f"{kind}Is", links, f"FROM {kind} TO {kind}State")
