"""Text and picture are one document."""

import random
from collections import Counter
from decimal import Decimal
from functools import partial

import pytest

from compiler.assist.edits import RefusalError
from compiler.assist.sketch import clauses, patterns
from compiler.assist.sketch.grid import place_on_grid
from compiler.assist.sketch.model import (
    Aggregate,
    Code,
    Comparison,
    Input,
    Literal,
    Operator,
    Reading,
    Sketch,
    Standing,
)
from compiler.assist.sketch.offers import Offers
from compiler.assist.sketch.properties import Form, properties_of
from compiler.assist.sketch.reading import read_sketch
from compiler.assist.sketch.standings import set_standing
from compiler.assist.sketch.writing import changed, write_change
from compiler.assist.tokens import COMMENTS, code_tokens, tokenize
from compiler.diagnostics.render import render_text
from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import format_query
from compiler.resolve.surroundings import Surroundings
from tests.support.language import compiled
from tests.support.ontologies import HARBOUR, entity_type, link_type, ontology_of, to

ONTOLOGY = ontology_of(
    [*HARBOUR, entity_type("Buoy", "Name!", links={"Next": to("Buoy")}), link_type("Next")]
)
SURROUNDINGS = Surroundings(lambda: ONTOLOGY)
WRITTEN = """\
// Ferries and their pilots
let least = 10;
match (v: Ferry)   // the vessel
        -[d: DocksAt]-> (p),
      /* a T-junction */ (d) -[:GuidedBy]-> (pilot)
where v.seats   >=   least // enough
   && (v.name == "a" || v.afloat == true)
   && (p.name != "b")
// what we want
return (vessel: v.name,
        port:   p.name) // two columns
"""
STARTS = [
    "",
    "// only a comment",
    WRITTEN,
    "match (:Vessel)-[]->(p) return p.name",
    'match (p: Port) where (p.name > "a" && p.name < "z") && true return (p, p.name,) limit 3',
    """match (v: Vessel) // all
    optional match (v) -[:DocksAt]-> (p) where p.name != "" // perhaps
    return (v: v.name, n: count(distinct p)) order by n desc, v asc |> collect""",
    "match (v: Vessel) where !exists(match (v) -[:DocksAt]-> () /* none */) return distinct v.name",
]


def read(text, syntax="hql"):
    return read_sketch(compiled(text, syntax, ONTOLOGY))


def key_of(sketch, name):
    return next(key for key, each in sketch.elements.items() if name in (each.name, each.kind))


def after(text, change, syntax="hql"):
    return write_change(
        Source("query", text, Syntax(syntax)), read(text, syntax), change, SURROUNDINGS
    )


def on(name, change, *arguments):
    return lambda sketch: change(sketch, key_of(sketch, name), *arguments)


def compare(name, path, operator, value):
    def change(sketch):
        subject = Reading(key_of(sketch, name), (path,))
        clauses.add_condition(sketch, Comparison(subject, operator, Literal(value)))

    return change


@pytest.mark.parametrize(
    ("change", "old", "new"),
    [
        (
            compare("pilot", "name", Operator.EQUAL, 'A "B"'),
            '!= "b")\n',
            '!= "b")\n   && pilot.name == "A \\"B\\""\n',
        ),
        (partial(clauses.set_limit, limit=5), "columns\n", "columns\nlimit 5\n"),
        (partial(clauses.set_distinct, is_distinct=True), "return (", "return distinct ("),
        (
            partial(clauses.add_column, value=Aggregate("count")),
            "p.name) //",
            "p.name,\n        count: count()) //",
        ),
        (partial(clauses.remove_column, position=1), ",\n        port:   p.name", ""),
        (
            partial(clauses.set_condition, position=2, comparison=None),
            '\n   && (p.name != "b")',
            "",
        ),
        (on("v", patterns.set_type, "Vessel"), "Ferry)", "Vessel)"),
        (
            on("p", patterns.add_link, "DocksAt", False, "Vessel"),
            "(pilot)\n",
            "(pilot),\n      (p) <-[:DocksAt]- (vessel_2: Vessel)\n",
        ),
        (
            on("pilot", patterns.remove),
            ",\n      /* a T-junction */ (d) -[:GuidedBy]-> (pilot)",
            "\n      /* a T-junction */",
        ),
    ],
)
def test_a_change_touches_only_its_own_text(change, old, new):
    assert WRITTEN.count(old) == 1
    assert after(WRITTEN, change) == WRITTEN.replace(old, new)


def test_a_query_drawn_from_nothing_reads_as_if_written():
    text = ""
    for change in (
        partial(patterns.add_entity, kind="Ferry"),
        on("ferry", patterns.add_link, "DocksAt", True, "Port"),
        on("DocksAt", patterns.add_link, "GuidedBy", True, "Pilot"),
        compare("port", "name", Operator.EQUAL, "Kiel"),
        compare("pilot", "name", Operator.STARTS_WITH, "A"),
        on("pilot", set_standing, Standing.FORBIDDEN),
        lambda sketch: clauses.add_column(sketch, Reading(0, ("seats",))),
        partial(clauses.add_column, value=Aggregate("count")),
        partial(clauses.set_sorting, position=1, is_descending=True),
    ):
        text = after(text, change)
    assert text == (
        "match (ferry: Ferry) -[docks_at: DocksAt]-> (port: Port)\n"
        'where port.name == "Kiel"\n'
        "   && !exists(match (docks_at) -[:GuidedBy]-> (pilot: Pilot)"
        ' where starts_with(pilot.name, "A"))\n'
        "return (seats: ferry.seats, count: count())\n"
        "order by count desc\n"
    )


@pytest.mark.parametrize(
    ("text", "change", "expected"),
    [
        (
            'match (v) -[:DocksAt]-> (p) where p.name == "a" return v.name',
            on("p", set_standing, Standing.OPTIONAL),
            "match (v: Vessel) optional match (v) -[:DocksAt]-> (p)"
            ' where p.name == "a" return v.name',
        ),
        (
            "match (v: Ferry) -[:DocksAt]-> (p) return (a: v.name, b: p.name) order by b",
            on("DocksAt", set_standing, Standing.FORBIDDEN),
            "match (v: Ferry) where !exists(match (v) -[:DocksAt]-> (p)) return (a: v.name)",
        ),
        (
            "match (v: Ferry) where v.seats > 1 || true return v",
            compare("v", "seats", Operator.LESS, -2),
            "match (v: Ferry) where (v.seats > 1 || true) && v.seats < -2 return v",
        ),
        (
            "let a = 1; // one\nmatch (v: Ferry) return v",
            on("v", patterns.remove),
            "let a = 1; // one\n",
        ),
    ],
)
def test_changes_that_move_text(text, change, expected):
    assert after(text, change) == expected


@pytest.mark.parametrize(
    ("text", "change", "cause"),
    [
        (WRITTEN, on("v", patterns.remove), "the code `(v.name =="),
        (
            "match (v: Ferry) return v",
            on("v", set_standing, Standing.OPTIONAL),
            "must stay required",
        ),
        ("1 + 2", partial(patterns.add_entity, kind="Port"), "does not end in a `match`"),
    ],
)
def test_a_change_that_would_lose_something_is_refused(text, change, cause):
    with pytest.raises(RefusalError) as refusal:
        after(text, change)
    assert cause in str(refusal.value)


def test_what_cannot_be_drawn_is_code():
    sketch = read(f"{WRITTEN}|> collect")
    assert [each.text for each in sketch.around] == ["let least = 10;", "|> collect"]
    seats, either, _ = (condition for _, condition in sketch.conditions())
    assert (seats.operand.text, either.text) == ("least", '(v.name == "a" || v.afloat == true)')
    assert read("match (v: Ferry return v").code == "syntax::unexpected-token"
    assert len(read("match (v: Fery) -[:DocksAt]-> (p) return p.nme").elements) == 3


def test_only_what_the_ontology_allows_is_offered():
    sketch = read(WRITTEN)
    offers, (v, d, p, _, pilot) = Offers(sketch, ONTOLOGY), sketch.elements
    assert offers.hops_from(p) == [("DocksAt", False, ["Vessel", "Ferry"])]
    assert offers.hops_from(d) == [("GuidedBy", True, ["Pilot"])]
    assert (offers.hops_between(v, pilot), offers.hops_between(v, p)) == (
        [],
        [("DocksAt", True, [])],
    )
    assert offers.other_types(v) == []
    found = {each.path: each for each in properties_of(sketch.elements[v].types, ONTOLOGY)}
    assert {path[0]: each.form.name for path, each in found.items()} == {
        "afloat": "BOOLEAN",
        "code": "MIXED",
        "launched": "DATE",
        "length": "NUMBER",
        "name": "TEXT",
        "seats": "NUMBER",
        "tag": "TEXT",
    }
    assert found[("tag",)].operators == (Operator.CONTAINS, Operator.PRESENT, Operator.ABSENT)


def random_change(sketch, chance):
    """One that the picture offers."""
    offers, pick = Offers(sketch, ONTOLOGY), chance.choice
    choices = [partial(patterns.add_entity, kind=pick(["Vessel", "Port", "Buoy", "DocksAt"]))]
    if not sketch.elements:
        return choices[0]
    key, other = pick([*sketch.elements]), pick([*sketch.elements])
    column, is_small = chance.randrange(len(sketch.columns)), len(sketch.elements) < 9

    def add(change, *arguments, weight=1):
        choices.extend([lambda sketch: change(sketch, *arguments)] * weight)

    for link, forward, ends in offers.hops_from(key) * is_small:
        add(patterns.add_link, key, link, forward, pick(ends), weight=4)
    for link, forward, _ in offers.hops_between(key, other) * is_small:
        add(patterns.add_link, key, link, forward, other, weight=3)
    for kind in offers.other_types(key)[:1]:
        add(patterns.set_type, key, kind)
    if offers.can_repeat(key):
        add(patterns.set_repeat, key, pick(["", "{1,}"]), weight=3)
    is_drawn = any(each.link == key for each in sketch.connections())
    if not is_drawn and (ends := offers.ends_of(sketch.elements[key].kind)):
        add(patterns.add_ends, key, *ends, weight=3)
    add(patterns.remove, key, weight=2)
    add(set_standing, key, pick([*Standing]), weight=6)
    if found := properties_of(offers.types_at(key), ONTOLOGY):
        chosen = pick(found)
        values = {Form.NUMBER: [-1, Decimal("2.5"), 2**70], Form.BOOLEAN: [True]}
        value = Literal(pick(values.get(chosen.form, ['"//\n', "é /* ", ""])))
        type_ = {Form.NUMBER: "Number", Form.BOOLEAN: "Boolean"}.get(chosen.form, "String")
        operand = pick([value, value, Input(f"in {type_}", type_, value)])
        for operator in chosen.operators[: chance.randrange(12)][-1:]:
            add(clauses.add_condition, chosen.comparison(key, operator, operand), weight=4)
        if sketch.is_returnable(key) and chosen.is_sortable:
            subject = Reading(key, chosen.path)
            add(clauses.add_column, subject, weight=2)
            add(clauses.set_value, column, Aggregate(pick([*chosen.aggregates, "count"]), subject))
    if conditions := sketch.conditions():
        add(clauses.set_condition, chance.randrange(len(conditions)), None)
    if not isinstance(value := sketch.columns[column].value, Reading) or value.path:
        add(clauses.set_sorting, column, pick([True, False, None]), weight=2)
    add(clauses.remove_column, column)
    add(clauses.add_column, Aggregate("count"))
    add(clauses.set_distinct, chance.random() < 0.5)
    add(clauses.set_limit, pick([None, 7]))
    return pick(choices)


def picture(sketch):
    """What is drawn, told without the printer and without places."""
    order = list(dict.fromkeys(m.key for part in sketch.all_parts() for m in part.mentions))

    def shown(item):
        if isinstance(item, Code):
            return item.text.strip("()")
        if isinstance(item, Reading):
            return order.index(item.key), item.path
        if isinstance(item, Comparison):
            return shown(item.subject), item.operator, shown(item.operand)
        return (item.function, shown(item.subject)) if isinstance(item, Aggregate) else item

    return (
        [(sketch.elements[key].name, sketch.home(key).standing) for key in order],
        [(*map(order.index, each[:3]), each.repeat) for each in sketch.connections()],
        [(part.standing, shown(each)) for part, each in sketch.conditions()],
        [(each.label, shown(each.value)) for each in sketch.columns],
        [(shown(each.value), each.is_descending) for each in sketch.order],
        (sketch.is_distinct, sketch.limit),
    )


def comments(text, syntax):
    return Counter(each.text for each in tokenize(text, syntax) if each.kind in COMMENTS)


def with_comments(text, syntax, chance):
    """After some of its tokens."""
    for number, token in reversed(list(enumerate(code_tokens(text, syntax)))):
        if chance.random() < 0.08:
            remark = chance.choice([f" // {number}\n", f"/* {number} */", f"\n  // {number}\n"])
            text = f"{text[: token.span.end]}{remark}{text[token.span.end :]}"
    return text


@pytest.mark.parametrize("syntax", [Syntax.HQL, Syntax.JEXPR])
@pytest.mark.parametrize("seed", range(28))
def test_random_changes_make_the_round_trip(seed, syntax):
    chance, text = random.Random(seed), STARTS[seed % len(STARTS)]
    if syntax is Syntax.JEXPR:
        text = format_query(Source("", text), syntax)[0] or text
    made = 0
    for turn in range(24):
        text = with_comments(text, syntax, chance) if turn % 8 == 4 else text
        sketch = read(text, syntax)
        change = random_change(sketch, chance)
        try:
            wanted = changed(sketch, change)
        except RefusalError:
            continue
        if sketch.around and not wanted.parts:
            continue  # what is around it needs a `match`
        new = after(text, change, syntax)
        story = f"{text}\n--- became\n{new}"
        compilation = compiled(new, syntax, ONTOLOGY)
        assert not (wanted.parts and compilation.errors), (
            f"{story}\n{render_text(compilation.errors)}"
        )
        drawn = read_sketch(compilation)
        assert isinstance(drawn, Sketch)
        assert not wanted.parts or picture(drawn) == picture(wanted), story
        assert comments(new, syntax) == comments(text, syntax), story
        assert new.startswith(text[: sketch.place[0]]), story
        assert len(set(place_on_grid(drawn).values())) == len(drawn.elements), story
        text, made = new, made + 1
    assert made > 10
