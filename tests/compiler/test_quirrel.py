"""Quirrel over files. Each expected value is computed by plain Python from the same data."""

import json
import re
import statistics
from collections import Counter
from dataclasses import replace
from itertools import product
from random import Random

import pytest

from compiler.diagnostics.render import render_text
from compiler.diagnostics.source import Source, Syntax
from compiler.ontology.ontology import Ontology
from compiler.pipeline import compile_query
from compiler.resolve.surroundings import Surroundings
from compiler.values.json import dump_json, to_json
from studio.formats.data_folder import DataFolder
from tests.support.event_sets import naive_values
from tests.support.graphs import ROOT, write_files
from tests.support.language import ONTOLOGY, evaluated
from tests.support.quirrel_queries import MISFITS, MIXED_LOADS, RandomQuery

_random = Random(0)
CLICKS = [
    {"user": _random.randrange(6), "page": _random.choice("abc"), "ms": _random.randrange(1, 40)}
    for _ in range(30)
]
USERS = [{"id": number, "age": 20 + 7 * number} for number in range(2, 9)]
MIXED = [1, 2.5, "a", None, True, {"x": 1}, {"x": "b"}, {"y": [1, 1, 2]}, [4, 5]]
MS = [each["ms"] for each in CLICKS]
PAIRS = [(c, u) for c, u in product(CLICKS, USERS) if c["user"] == u["id"]]
PER_USER = Counter(each["user"] for each in CLICKS)
NAMES = 'c := //clicks u := load(//users) m := load("/deep/mixed") '


def of_user(user):
    return [each["ms"] for each in CLICKS if each["user"] == user]


@pytest.fixture(scope="module")
def surroundings(tmp_path_factory):
    outer = write_files(tmp_path_factory.mktemp("quirrel"), {"secret_json": [1]})
    files = {
        "clicks_jsonl": "\n".join(map(json.dumps, CLICKS)),
        "users_csv": "id;age\n" + "".join(f"{each['id']};{each['age']}\n" for each in USERS),
        "gaps_csv": "zip,type,n\n01067,a,\n20095,,2\n",
        "broken_jsonl": '1\n\n{"a": }\n',
        "many_json": [{"k": n, "g": n % 4000} for n in range(12_000)],
    }
    folder = write_files(outer / "data", files)
    write_files(folder / "deep", {"mixed_json": MIXED})
    (folder / "link.json").symlink_to(outer / "secret.json")
    return Surroundings(lambda: ONTOLOGY, data=DataFolder(folder))


def outcome(text, surroundings):
    return evaluated(compile_query(Source("query", text, Syntax.QUIRREL), surroundings))


def canonical(values):
    def number(text):
        return f"{float(text):.12g}"

    loaded = json.loads(dump_json(values), parse_int=number, parse_float=number)
    return sorted(json.dumps(each, sort_keys=True) for each in loaded)


SETS = {
    "42": [42],
    "2 ^ 3 ^ 2 + neg 7 % 4 -- a remark\n(- another -)": [61],
    "true | false & false": [False],
    "c.ms * 2 - c.user": [2 * c["ms"] - c["user"] for c in CLICKS],
    "c.ms / c.user": [c["ms"] / c["user"] for c in CLICKS if c["user"]],
    'c where c.page = "a" & !(c.ms >= 20)': [
        c for c in CLICKS if c["page"] == "a" and c["ms"] < 20
    ],
    "u with {age: ([u.id, 1])[0], ok: true}": [
        {"id": u["id"], "age": u["id"], "ok": True} for u in USERS
    ],
    "c.ms where c.ms > mean(c.ms)": [each for each in MS if each > statistics.mean(MS)],
    "[count(c), sum(c.ms), min(c.ms), max(c.ms), mean(c.ms), median(c.ms)]": [
        [30, sum(MS), min(MS), max(MS), sum(MS) / 30, statistics.median(MS)]
    ],
    "mode(c.user)": [min(statistics.multimode(PER_USER.elements()))],
    "[stdDev(c.ms), variance(c.ms), sumSq(c.ms)]": [
        [statistics.pstdev(MS), statistics.pvariance(MS), sum(each**2 for each in MS)]
    ],
    "geometricMean(c.ms)": [statistics.geometric_mean(MS)],
    "none := c where false [count(none), forall(none.ok), exists(none.ok)]": [[0, True, False]],
    "sum(c.nothing)": [],
    "[count(m), sum(m), count(m.x)]": [[9, 3.5, 2]],
    "m + 1": [2, 3.5],
    "m < 2": [True, False],
    "m = null": [each is None for each in MIXED],
    "m[1] union m.y[2]": [5, 2],
    "flatten(m.y)": [1, 1, 2],
    "m where std::type::isObject(m)": [each for each in MIXED if isinstance(each, dict)],
    "if m.x = 1 then m.x + 1 else m.x": [2, "b"],
    "if u.id > 7 then u.age else undefined": [76],
    "if std::type::isArray(m) then flatten(m) else m + 1": [2, 3.5, 4, 5],
    "x := if u.id > 2 then 0 else flatten([u.id, 1]); x + u.age": [36, 35]
    + [u["age"] for u in USERS[1:]],
    "undefined union 1": [1],
    "{a: undefined}": [],
    "count(c where c.user = undefined + 1)": [0],
    "c ~ u count(c where c.user = u.id + max(c.nothing))": [0],
    "//gaps": [{"zip": "01067", "type": "a"}, {"zip": "20095", "n": 2}],
    "c ~ u {p: c.page, a: u.age} where c.user = u.id": [
        {"p": c["page"], "a": u["age"]} for c, u in PAIRS
    ],
    "c ~ u count(c.ms + u.age)": [30 * 7],
    "v := new u; w := new u; u ~ v ~ w [u.id, v.id, w.id] where u.id = v.id+3 & v.id = w.id+3": [
        [8, 5, 2]
    ],
    "old := u where u.age > 60; c ~ old count([c, u])": [30 * 3],
    "distinct(c.user)": [*PER_USER],
    "count(u union u)": [7],
    "(u.id where u.id < 4) union (u.id where u.id < 5) union u.age": [2, 3, 4]
    + [u["age"] for u in USERS],
    "(u where u.id < 5) intersect (u where u.id > 3)": [USERS[2]],
    "(u difference (u where u.id > 2)).age": [34],
    "count(c.user union u.id)": [37],
    "(c.user union u.id) where u.age < 40": [2],
    "count(c union u union c)": [37],
    "((c union u) difference (u where u.id > 2)).age": [34],
    "count((c union u) intersect (m union c))": [30],
    "assert count(c) > 0 1": [1],
    'std::time::parseDateTime("1.2.2012 at 7", "d.M.yyyy \'at\' H")': ["2012-02-01T07:00:00.000Z"],
    'std::time::date(flatten(std::time::range({start: "2012-01-31", end: "2012-04-01",'
    ' step: std::time::parsePeriod("P1M")})))': ["2012-01-31", "2012-02-29", "2012-03-31"],
    "solve 'u {u: 'u, n: count(c where c.user = 'u), t: sum(c.ms where c.user = 'u)}": [
        {"u": user, "n": n, "t": sum(of_user(user))} for user, n in PER_USER.items()
    ],
    "solve 'u, 'p ['u, 'p, count(c where c.user = 'u & 'p = c.page)]": [
        [*key, n] for key, n in Counter((c["user"], c["page"]) for c in CLICKS).items()
    ],
    "solve 'u count(c where c.user = 'u & c.ms > 30)": [
        *Counter(c["user"] for c in CLICKS if c["ms"] > 30).values()
    ],
    "solve 'k ['k, count(c where c.user = 2 * 'k - 1)]": [
        [(user + 1) / 2, n] for user, n in PER_USER.items()
    ],
    "solve 'k ['k, count(u where u.id = 'k | u.id + 1 = 'k)]": [
        [k, sum(k in (u["id"], u["id"] + 1) for u in USERS)] for k in range(2, 10)
    ],
    "solve 'u [max(u.age where u.id = 'u), count(c where c.user = 'u)]": [
        [u["age"], PER_USER[u["id"]]] for u in USERS if u["id"] in PER_USER
    ],
    "solve 'a = u.age count(c where c.ms + 20 < 'a)": [
        sum(each + 20 < u["age"] for each in MS) for u in USERS
    ],
    "solve 'u own := c where c.user = 'u; own.ms where own.ms > mean(own.ms)": [
        c["ms"] for c in CLICKS if c["ms"] > statistics.mean(of_user(c["user"]))
    ],
    "solve 'u max(solve 'p count(c where c.user = 'u & c.page = 'p))": [
        max(Counter(c["page"] for c in CLICKS if c["user"] == user).values()) for user in PER_USER
    ],
    "solve 'u own := c where c.user = 'u; [count(own), count(own where own.ms > 37)]": [
        [n, sum(ms > 37 for ms in of_user(user))] for user, n in PER_USER.items()
    ],
    "solve 'u own := c where c.user = 'u; n := count(own where own.ms > 37); n where n != null": [
        sum(ms > 37 for ms in of_user(user)) for user in PER_USER
    ],
    "solve 'u count(distinct(c.page where c.user = 'u))": [
        len({c["page"] for c in CLICKS if c["user"] == user}) for user in PER_USER
    ],
    "both := c.user union u.id; solve 'k ['k, count(both where both = 'k)]": [
        [*each] for each in (PER_USER + Counter(u["id"] for u in USERS)).items()
    ],
    "solve 'u = c.user, 'u > 3 'u": [user for user in PER_USER if user > 3],
    "solve 'a = u.age count(solve 'b count(c where c.ms + 'a = 'b))": [len(set(MS))] * len(USERS),
    "solve 'u _idle := u where u.id = 'u; count(c where c.user = 'u)": [*PER_USER.values()],
    "n('u) := count(c where c.user = 'u) solve 'k ['k, n('k + 1)]": [
        [user - 1, n] for user, n in PER_USER.items()
    ],
    "tally(s) := solve 'k ['k, count(s where s = 'k)]; tally(c.user)": [
        *map(list, PER_USER.items())
    ],
    "pairs(x, y) := x ~ y count([x, y]); pairs(c, u)": [30 * 7],
    "more(x) := x union u; count(more(c))": [37],
    "(c.ms union u.age) - (c.ms union u.age)": [0] * 37,
    "x := c.ms union u.age; (x where x > 60) difference (u.age where u.id = 8)": [62, 69],
    "flatten(m.y) union flatten(m.y)": [1, 1, 2],
    "flatten(m.y) where flatten(m.y) > 1": [2],
    "count (c) + m [1]": [35],
    "n('u) := count(c where c.user = 'u) n": [*PER_USER.values()],
    "n('u) := count(c where c.user = 'u) [n(3), n(99)]": [[PER_USER[3], 0]],
    "n('u) := count(c where c.user = 'u) [u.id, n(u.id)]": [
        [u["id"], PER_USER[u["id"]]] for u in USERS
    ],
    "n('u, 'p) := count(c where c.user = 'u & c.page = 'p) n(3)": [
        *Counter(c["page"] for c in CLICKS if c["user"] == 3).values()
    ],
    "of('u) := c where c.user = 'u; of": CLICKS,
    "const('p) := 42 const": [42],
    "above(s, n) := s where s > n; above(u.age, 65)": [69, 76],
    "import std::stats::* [rank(c.ms), denseRank(c.ms)]": [
        [1 + sum(other < each for other in MS), 1 + sum(other < each for other in set(MS))]
        for each in MS
    ],
    "import std::stats [stats::corr(c.user, c.ms), stats::linReg(c.user, c.ms).slope]": [
        [
            statistics.correlation([c["user"] for c in CLICKS], MS),
            statistics.linear_regression([c["user"] for c in CLICKS], MS).slope,
        ]
    ],
    "import std::math::sqrt sqrt(u.id - 7)": [0, 1],
    "import std::math::* [roundTo(log(10), 2), rint(2.5), signum(neg 3), hypot(3, 4)]": [
        [2.3, 2, -1, 5]
    ],
    'import std::string::* [takeRight("abc", 2), editDistance("cat", "bit"), split("a b", " ")]': [
        ["bc", 2, ["a", "b"]]
    ],
    'import std::string::* [matches("ab", "a."), regexMatch("ab", "(a)b"), parseNum("1.5")]': [
        [True, ["ab", "a"], 1.5]
    ],
    'import std::time::* t := "2012-02-29T23:30+01:00"'
    " [dayOfWeek(t), yearsPlus(t, 1), getMillis(t)]": [
        [3, "2013-02-28T23:30:00.000+01:00", 1330554600000]
    ],
    '[std::time::monthsBetween("2012-01-31", "2012-03-30"),'
    ' "2012-01-01T01:00+02:00" < "2012-01-01"]': [[1, True]],
    '"a" < "b"': [],
}


@pytest.mark.parametrize(("text", "expected"), SETS.items(), ids=lambda each: str(each)[:50])
def test_the_events_of_a_set(surroundings, text, expected):
    found = outcome(NAMES + text, surroundings)
    assert found.rows is not None, render_text(found.compilation.diagnostics)
    assert canonical([to_json(row.value) for row in found.rows]) == canonical(expected)


def test_the_examples_of_the_specification(surroundings):
    def values(text):
        return canonical([to_json(row.value) for row in outcome(NAMES + text, surroundings).rows])

    chained = "count([c, u, m])"
    assert values(f"c ~ u ~ m {chained}") == values(f"c ~ u u ~ m {chained}") == ['"1890"']
    assert values("load(//clicks)") == values('load("/clicks")') == canonical(CLICKS)
    assert values("foo('userId) := c.ms where c.user = 'userId; foo") == canonical(MS)
    assert values("a := c.ms; b := u.id; a ~ b count(c.page = u.age)") == ['"210"']
    assert values("c ~ u count(c.ms / (u.id - 2))") == ['"180"']
    for text in ("[c] [0]", "[7][0]"):
        [error] = outcome(NAMES + text, surroundings).compilation.errors
        assert error.code == "syntax::unexpected-token"


ERRORS = [
    ("c.ms + u.age", "unrelated-sets", "c.ms + u.age"),
    ("c.ms + (new c).ms", "unrelated-sets", "c.ms + (new c).ms"),
    ("c ~ c.ms 1", "already-related", "c ~ c.ms"),
    ("solve 'k count(c where c.ms < 'k)", "unsolvable", "solve 'k count(c where c.ms < 'k)"),
    ("id('p) := 'p; id", "unsolvable", "id"),
    ('1 + "a"', "type-mismatch", '"a"'),
    ("c where 1", "type-mismatch", "1"),
    ("{a: 1}.b", "not-found", "b"),
    ("(//Vessel).nmae", "not-found", "nmae"),
    ("f(x) := y 1", "not-found", "y"),
    ("//link", "not-found", "//link"),
    ('load("/../secret")', "not-found", '"/../secret"'),
    ("f(x) := x; f", "argument-count", "f"),
    ("c union 1", "mismatched-identities", "c union 1"),
    ("c intersect u", "different-sources", "c intersect u"),
    ("assert c.ms > 5 c", "assertion-failed", "c.ms > 5"),
    ("count(//broken)", "unreadable-file", "//broken"),
]


@pytest.mark.parametrize(("text", "code", "place"), ERRORS)
def test_an_error_and_its_place(surroundings, text, code, place):
    [error] = outcome(NAMES + text, surroundings).compilation.errors
    assert (error.code, error.span.text) == (f"quirrel::{code}", place)


def test_computed_paths_load_each_file_once(surroundings):
    text = 'count(load(flatten(["/users", "/clicks", "/users", "/none", "/../secret"])))'
    assert [row.value for row in outcome(text, replace(surroundings, ontology=Ontology)).rows] == [
        37
    ]


def test_each_error_is_reported_once_and_causes_no_other(surroundings):
    text = 'x := nope f(y) := y + "a" [x + 1, f(1), f(2), count(c.ms + u.age), sum(gone)]'
    errors = outcome(NAMES + text, surroundings).compilation.errors
    assert [each.span.text for each in errors] == ["nope", '"a"', "c.ms + u.age", "gone"]


def test_what_is_never_used_gets_a_warning(surroundings):
    text = "import std::math import std::time::* a := 1 _b := 2 c := 3 f('k) := c; math::abs(f(1))"
    found = outcome(text, surroundings)
    assert [row.value for row in found.rows] == [3]
    assert [(each.code, each.span.text) for each in found.compilation.diagnostics] == [
        ("lint::unused-import", "std::time::*"),
        ("lint::unused-binding", "a"),
    ]


@pytest.mark.parametrize("seed", range(4))
def test_random_queries_agree_with_the_naive_evaluator(tmp_path, seed):
    folder = write_files(tmp_path, {f"{name}_json": rows for name, rows in MIXED_LOADS.items()})
    random, with_rows = Random(seed), 0
    for _ in range(150):
        text = RandomQuery(random).text
        found = outcome(text, Surroundings(Ontology, data=DataFolder(folder)))
        assert {each.code for each in found.compilation.errors} <= MISFITS, text
        if found.rows is not None:
            values = [to_json(row.value) for row in found.rows]
            assert canonical(values) == canonical(naive_values(text, MIXED_LOADS)), text
            with_rows += bool(values)
    assert with_rows > 75


@pytest.mark.parametrize(
    "step", ["f(x) := f(f(x))", "a := a union new a", "a := new [a union new a]"]
)
def test_a_query_that_doubles_at_each_step_is_refused(surroundings, step):
    found = outcome("f(x) := x; a := new 1;" + f"{step};" * 40 + "count(f(a))", surroundings)
    assert [each.code for each in found.compilation.errors] == ["limit::query-too-large"]


def test_every_code_has_a_case():
    text = "".join(path.read_text("utf-8") for path in (ROOT / "compiler/quirrel").glob("*.py"))
    codes = re.findall(r'(?:refusal\(|about_origins\(|"quirrel::)\s*"?([a-z-]+)"', text)
    assert set(codes) == {code for _, code, _ in ERRORS}


def test_errors_say_where_sets_came_from_and_where_a_file_is_wrong(surroundings):
    [error] = outcome(NAMES + "c.ms + u.age", surroundings).compilation.errors
    assert [each.span.text for each in error.labels] == ["//clicks", "//users"]
    assert "a ~ b" in error.help
    [error] = outcome("//broken", surroundings).compilation.errors
    assert "broken.jsonl:3: this is not JSON" in error.message


@pytest.mark.parametrize(
    "text",
    [
        "b := new a; count(a ~ b a where a.k = b.k)",
        "sum(solve 'g count(a where a.g = 'g))",
        "n('g) := count(a where a.g = 'g) count(a where n(a.g) = 3)",
        "sum(solve 'g count(distinct(a.k where a.g = 'g)))",
        "sum(solve 'g own := a where a.g = 'g; count(own where own.k >= 0))",
        "b := a union new a; sum(solve 'g count(b where b.g = 'g)) / 2",
        "sum(solve 'g count(solve 'k count(a where a.g = 'g & a.k = 'k)))",
        "count(solve 'g new (a where a.g = 'g))",
        "count(solve 'g std::stats::rank(a.k where a.g = 'g))",
        "sum(solve 'g, 'k count(a where a.g = 'g) * count(a where a.g = 'g & a.k = 'k)) / 3",
    ],
)
def test_a_join_and_a_solve_take_no_loop_in_a_loop(surroundings, text):
    """A cross product, or a scan for each key, would pass the limit on work several times over."""
    [row] = outcome(f"a := //many {text}", surroundings).rows
    assert row.value == 12_000


@pytest.mark.parametrize("seed", range(4))
def test_scrambled_text_gives_rows_or_a_diagnostic(surroundings, seed):
    random, ran = Random(seed), 0
    texts = [re.findall(r"[\w':/]+|\S", each) for each in SETS if "count(c.ms + u.age)" not in each]
    for _ in range(250):
        words = list(random.choice(texts))
        other = random.choice(texts)
        for _ in range(random.randint(1, 2)):
            place, start = random.randrange(len(words) + 1), random.randrange(len(other))
            words[place : place + random.randrange(3)] = other[start : start + random.randrange(4)]
        text = re.sub(
            r" ?([.(\[]) ?|(?<=[:!<>]) (?==)", lambda found: found[1] or "", " ".join(words)
        )
        found = outcome(NAMES + text, replace(surroundings, ontology=Ontology))
        assert (found.rows is None) == bool(found.compilation.errors), text
        ran += found.rows is not None
    assert ran > 5
