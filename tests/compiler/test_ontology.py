import pytest

from compiler.ontology.names import pascal_case, snake_case
from compiler.ontology.schemas import OntologyError, read_schema
from compiler.values.json import load_json
from tests.support.graphs import SHARED_DATA
from tests.support.ontologies import (
    HARBOUR,
    base,
    data_type,
    entity_type,
    link_type,
    ontology_of,
    property_type,
    ref,
    to,
    url,
)


@pytest.mark.parametrize(
    ("title", "type_name", "property_name"),
    [
        ("Senate Term", "SenateTerm", "senate_term"),
        ("part-of", "PartOf", "part_of"),
        ("User ID", "UserID", "user_id"),
        ("birthYear", "BirthYear", "birth_year"),
        ("Größe (m²)", "GrößeM", "größe_m"),
        ("2nd Line", "_2ndLine", "_2nd_line"),
    ],
)
def test_names(title, type_name, property_name):
    assert (pascal_case(title), snake_case(title)) == (type_name, property_name)


def test_a_subtype_inherits_properties_links_and_label():
    ontology = ontology_of(HARBOUR)
    ferry = ontology.entity_types[url("Ferry")]
    assert ferry.required == {base("Name"), base("Seats")}
    assert ferry.label_property == base("Name")
    assert ontology.subtypes(base("Vessel")) == {url("Vessel"), url("Ferry")}
    assert ontology.joins[url("Docks At")] == {url(t): {url("Port")} for t in ("Vessel", "Ferry")}


def test_link_rules_tighten_down_the_inheritance_and_the_nearest_link_type_applies():
    ontology = ontology_of(
        [
            *map(entity_type, "XYZ"),
            entity_type("Small Y", parents=["Y"]),
            link_type("Tie"),
            link_type("Knot", parents=["Tie"]),
            link_type("Bow", parents=["Tie"]),
            entity_type("Parent", links={"Tie": to("X", "Y"), "Bow": to("Z")}),
            entity_type("Child", parents=["Parent"], links={"Tie": to("Y", "Z")}),
        ]
    )
    assert ontology.joins[url("Knot")][url("Child")] == {url("Y"), url("Small Y")}
    assert ontology.joins[url("Bow")][url("Child")] == {url("Z")}


@pytest.mark.parametrize(
    ("documents", "cause"),
    [
        ([entity_type("A", parents=["Gone"])], "entity type `https://example.org/gone/v/1`"),
        ([entity_type("A", "Gone")], "property type `https://example.org/gone/v/1`"),
        ([property_type("P", "Gone")], "data type `https://example.org/gone/v/1`"),
        ([entity_type("A", parents=["B"]), entity_type("B", parents=["A"])], "from itself"),
        ([entity_type("A", links={"A": to()})], "does not inherit from Link"),
        ([entity_type("A") | {"required": [base("P")]}], "does not list it"),
        ([entity_type("A") | {"properties": 3}], r"malformed.*\$\.properties"),
        ([entity_type("A") | {"$id": "ship"}], "not a versioned URL"),
        ([{"title": "A"}], "`kind`"),
        ([data_type("D", "Text", type="number")], "no value can be"),
        (
            [
                property_type("P", "Text"),
                entity_type("A", "P"),
                entity_type("B", "P*", parents="A"),
            ],
            "two different forms",
        ),
        (
            [property_type("P", "Text"), entity_type("A") | {"properties": {base("Q"): ref("P")}}],
            "must be the base URL",
        ),
    ],
)
def test_types_that_do_not_fit_together_are_refused(documents, cause):
    with pytest.raises(OntologyError, match=cause):
        ontology_of(documents)


def test_rules_for_two_versions_of_a_link_type_both_hold():
    rules = {"Tie": to("X", maxItems=1), "Tie@2": to("Y", maxItems=2)}
    ontology = ontology_of(
        [*map(entity_type, "XY"), *map(link_type, ["Tie", "Tie@2"]), entity_type("A", links=rules)]
    )
    assert ontology.joins[url("Tie")] == {url("A"): {url("X"), url("Y")}}
    assert ontology.link_limits(url("A"))[base("Tie")].max_count == 2


def test_an_entity_is_held_to_the_most_lenient_link_rule_from_its_version_on():
    ontology = ontology_of(
        [
            *map(entity_type, "AXY"),
            link_type("Tie"),
            entity_type("A@2", links={"Tie": to("X", minItems=1, maxItems=3)}),
            entity_type("A@3", links={"Tie": to("Y", minItems=2, maxItems=2)}),
        ]
    )
    versions, either = [url(f"A@{number}") for number in (1, 2, 3)], {url("X"), url("Y")}
    assert [ontology.joins[url("Tie")][each] for each in versions] == [either, either, {url("Y")}]
    rules = [ontology.link_limits(each)[base("Tie")] for each in versions]
    assert [(rule.min_count, rule.max_count) for rule in rules] == [(0, 3), (1, 3), (2, 2)]


def test_the_block_protocols_own_files_read():
    paths = [
        path
        for kind in ("data", "property", "entity")
        for path in (SHARED_DATA / "block-protocol" / f"{kind}_type").glob("*.json")
    ]
    if not paths:
        pytest.skip("the Block Protocol's files are not beside the project")
    for path in paths:
        document = load_json(path.read_bytes())
        assert read_schema(document).url == document["$id"]
