"""Queries that are drawn."""

import json

import pytest
from PySide6.QtCore import QDate
from PySide6.QtWidgets import QComboBox, QDateEdit, QLabel, QLineEdit

from studio.locations import EXAMPLE_QUERIES
from tests.support.building import Hand, follow_the_tutorial
from tests.support.ontologies import HARBOUR, data_type, entity_type, property_type
from tests.support.pointer import at

TENANCIES = "// mine\nmatch (p: Person) -[t: Tenancy]-> (c: Company) // hop\nreturn c.name\n"


def test_the_tutorial_takes_no_syntax(hand, user, example):
    rows = {picture: len(user.table()) for picture in follow_the_tutorial(hand)}
    assert rows["link"] > rows["condition"] > rows["answer"] > 0, rows
    written = (EXAMPLE_QUERIES / "musterstrasse.hql").read_text(encoding="utf-8")
    assert [row[0] for row in user.table()] == user.expected(
        example, written, decision="2024-12-12"
    )
    manual = (EXAMPLE_QUERIES.parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")
    assert f"```hql\n{hand.text}```" in manual
    assert [run.text for run in user.session.desk.history.items] == [hand.text]


def test_a_drag_offers_only_the_links_that_fit(hand):
    hand.start("match (p: Person), (h: Property), (c: Company) return p")
    for start, end, offered in (
        (
            "h",
            None,
            [
                "Occupancy from Tenancy",
                *(f"Ownership from {each}" for each in ("LegalEntity", "Company", "Person")),
            ],
        ),
        ("h", "h", ["No link joins Property to Property"]),
        ("c", "p", ["Tenancy from p"]),
    ):
        hand.pull(start, end)
        assert hand.offered() == offered
        hand.menu().close()
    hand.drop("Company", onto="h")
    assert hand.offered() == ["Ownership from Company"]
    hand.menu().close()
    hand.pull("p", "h")
    hand.pick("Ownership to h")
    hand.settle()
    assert hand.text == "match (p: Person) -[:Ownership]-> (h: Property), (c: Company) return p"


def test_text_and_picture_share_one_history_and_the_rows_follow(hand, user):
    hand.start(TENANCIES)
    user.until(user.table)
    everyone = len(user.table())
    hand.do("t", "Forbidden")
    forbidden = hand.text
    assert "!exists(" in forbidden
    assert hand.card("c").look.standing.value == "forbidden"
    user.docks.editor.insertPlainText("// typed\n")
    user.press("Ctrl+Z")
    assert hand.text == forbidden
    hand.card("p").setFocus()
    user.press("Ctrl+Z")
    hand.settle()
    assert (hand.text, hand.card("c").look.standing.value) == (TENANCIES, "required")
    user.until(lambda: len(user.table()) == everyone)
    user.press("Ctrl+Shift+Z")
    assert hand.text == forbidden


def test_grouping_sorting_and_limiting(hand, user, example):
    hand.start(TENANCIES)
    returned = hand.panel.returned
    hand.click(at(returned.add))
    hand.pick("t", "rent")
    hand.settle()
    for chip, choice in (("t.rent", "Sum"), ("sum of t.rent", "Sort Downwards")):
        hand.click(at(hand.chips(returned)[chip]))
        hand.pick(choice)
        hand.settle()
    user.type_into(returned.limit, "2")
    user.until(lambda: "limit" in hand.text)
    hand.settle()
    assert list(hand.chips(returned)) == ["per c.name", "↓ sum of t.rent"]
    by_hand = "match (:Person) -[t: Tenancy]-> (c: Company) return (c.name, sum(t.rent))"
    by_hand += " order by sum(t.rent) desc limit 2"
    assert [row[:2] for row in user.table()] == [
        [name, str(rent)] for name, rent in user.expected(example, by_hand)
    ]
    assert hand.text.startswith(TENANCIES[: TENANCIES.index("c.name")])


def test_a_value_becomes_an_input(hand, user):
    hand.start("match (p: Person) where p.birth_year < 1960 return p.name")
    hand.click(at(hand.chips(hand.card("p"))["birth_year < 1960"]))
    hand.dialog().is_input.click()
    hand.confirm()
    assert 'p.birth_year < input("birth_year", Number, 1960)' in hand.text
    before = len(user.table())
    user.type_into(user.docks.inputs.fields["birth_year"], "1970")
    assert len(user.table()) > before > 0


def test_broken_text_keeps_the_last_picture_and_mistakes_show_on_it(hand, user):
    hand.start(
        'let n = 2; match (p: Person) where p.nme == "<b>" && p.birth_year % n == 0 return q'
    )
    card = hand.card("p")
    assert list(hand.chips(card)) == ['nme = "<b>"', "Code: p.birth_year % n == 0"]
    assert any("Did you mean `name`?" in each.text() for each in card.findChildren(QLabel))
    assert list(hand.chips(hand.panel.loose)) == ["Code: let n = 2;"]
    assert hand.chips(hand.panel.returned)["Code: q"].property("invalid")
    hand.do("p", "Remove")
    assert user.notice.startswith("The code `p.birth_year % n == 0` needs it")
    user.write("match (c: Company")
    user.until(lambda: "last picture. At 1:18: expected `)`" in hand.panel.advice.text())
    assert (hand.card("p"), card.isEnabled()) == (card, False)


def test_only_a_query_that_checks_runs_by_itself_and_only_if_wanted(hand, user, example):
    before = example.dump()
    hand.start()
    user.write('create Person(name: "Ada")')
    user.until(lambda: "Error" in user.problems()[0])
    user.choose("Run While Building")
    user.write("")
    hand.settle()
    hand.drop("Company")
    hand.settle()
    user.qtbot.wait(600)
    assert (hand.text != "", user.session.answer, example.dump()) == (True, None, before)


def test_each_form_of_value_has_its_field(open_window, graph, tmp_path):
    colour = [
        data_type("Hue", "Text", type="string", enum=["red", "green"]),
        property_type("Colour", "Hue"),
    ]
    boat = entity_type("Boat", "Name!", "Launched", "Afloat", "Tag*", "Colour", "Length", "Contact")
    graph.load(
        ontology_json=json.dumps([*HARBOUR, *colour, boat]),
        boat_csv="id,name,launched,afloat,tag,colour,length,contact\n"
        'a,A&B,2001-02-03,true,"[""x"",""y""]",green,708663653625634817,"{""email"":""a@b""}"\n'
        'b,Other,1990-01-01,false,"[""x""]",red,3,\n',
    )
    hand = Hand(user := open_window(graph.location))
    hand.start("match (b: Boat) return b.name")
    for name, widget, suggested, pick in (
        ("launched", QDateEdit, ["1990-01-01", "2001-02-03"], 1),
        ("afloat", QComboBox, ["false", "true"], 1),
        ("colour", QComboBox, ["green", "red"], 0),
        ("tag", None, ["x", "y"], 1),
        ("length", None, ["3", "708663653625634817"], 1),
        ("contact.email", None, ["a@b"], 0),
    ):
        hand.do("b", "Add a Condition", name)
        field = hand.dialog().field.widget
        assert isinstance(field, widget or QLineEdit)
        assert list(hand.suggested()) == suggested
        hand.take(suggested[pick])
        assert widget is not QDateEdit or field.date() == QDate(2001, 2, 3)
        hand.confirm()
        assert [row[0] for row in user.table()] == ["A&B"], hand.text
    assert hand.text.count("&&") == 5
    assert 'contains(b.tag ?? [], "y") && b.length == 708663653625634817' in hand.text


@pytest.mark.parametrize("syntax", ["Readable Syntax", "J-Expr"])
def test_the_builder_works_by_keyboard_in_either_syntax(hand, user, syntax):
    hand.start()
    user.choose(f"Treat as {syntax}")
    hand.settle()
    hand.board.setFocus()
    user.press("Return", "Down", "Return")
    hand.settle()
    user.press("Tab", "Return", "L", "Return")
    hand.settle()
    assert [card.look.kind for card in hand.board.cards.values()] == [
        "Company",
        "Ownership",
        "Property",
    ]
    assert ('"#match"' in hand.text) == (syntax == "J-Expr")
    user.press("Tab", "Tab", "Delete")
    hand.settle()
    assert (len(hand.board.cards), len(user.table())) == (1, 4)


def test_more_like_a_selection(hand, user, example):
    user.run((EXAMPLE_QUERIES / "musterstrasse.hql").read_text(encoding="utf-8"))
    user.docks.results.table.selectRow(0)
    user.choose("Find More Like This")
    hand.settle()
    general = "match (a: Person) -[t: Tenancy]-> (b: Company), (t) -[:Occupancy]-> (c) return 1"
    assert len(user.table()) == len(user.expected(example, general))
    assert len(hand.board.cards) == 5
    user.session.selection.select(user.session.frame.scene.graph.numbers.tolist())
    user.choose("Find More Like This")
    assert user.notice.startswith("Select from 1 to 16")


def test_the_ontology_panel_counts_searches_and_queries(hand, user, example):
    panel, tree = user.docks.ontology, user.docks.ontology.tree
    bases = {entry.name: base for base, entry in tree.entries.items()}
    for year in ("2013", "2021"):
        user.type_into(user.bar.playhead, year)
        user.until(lambda: not user.session.census.slot.busy)
        for name in ("Tenancy", "LegalEntity"):
            [count] = user.expected(example, f"entities({name}) |> count", decision=year)
            assert tree.item_of(bases[name]).text(1) == str(count)
    tenancy = tree.item_of(bases["Tenancy"])
    assert [tenancy.child(row).text(0) for row in range(tenancy.childCount())] == [
        *("rent: Number", "from: Person", "to: LegalEntity", "Occupancy → Property", "version: 1")
    ]
    panel.search.setText("BIRTH")
    assert [name for name, base in bases.items() if not tree.item_of(base).isHidden()] == [
        "LegalEntity",
        "Person",
    ]
    hand.double_click(hand.type_item("Person"))
    user.wait()
    assert (user.tabs(), user.session.answer.result.column_names) == (
        ["Person"],
        ["birth_year", "name", "occupation"],
    )

    diagram = user.docks.diagram
    for _ in ("close", "open"):
        user.choose("Diagram")
    user.until(lambda: diagram.boxes)
    boxes = [box.sceneBoundingRect() for box in diagram.boxes.values()]
    assert [sum(map(box.intersects, boxes)) for box in boxes] == [1] * len(bases)
    middle = diagram.boxes[bases["Ownership"]].sceneBoundingRect().center()
    hand.double_click(at(diagram.viewport(), diagram.mapFromScene(middle)))
    user.wait()
    assert user.session.answer.result.column_names == ["legal_entity", "property", "price"]
