from decimal import Decimal

import pytest

from compiler.ontology.names import pascal_case, snake_case
from compiler.ontology.schemas import OntologyError, Shape, read_schema
from compiler.ontology.validation import Validator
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


@pytest.mark.parametrize(
    ("parent", "constraints", "fitting", "misfit"),
    [
        ("Metres", {"maximum": 10}, 10, -1),
        ("Metres", {"maximum": 10}, 0, Decimal("10.01")),
        ("Number", {"minimum": 0, "exclusiveMinimum": True}, 1, 0),
        ("Number", {"multipleOf": Decimal("0.1")}, Decimal("0.3"), Decimal("0.35")),
        ("Number", {"type": "number"}, 1, True),
        ("Text", {"enum": ["a", "b"]}, "a", "c"),
        ("Text", {"pattern": "^[0-9]{5}$"}, "01067", "1067"),
        ("Text", {"maxLength": 2}, "ab", "abc"),
        ("Text", {"format": "date"}, "2020-02-29", "2021-02-29"),
        ("Text", {"format": "date-time"}, "2020-01-01T00:00:00Z", "2020-01-01"),
        ("Text", {"format": "uri"}, "https://example.org/", "no uri"),
        ("Text", {"format": "duration"}, "P1D", "a day"),
        ("Text", {"format": "hostname"}, "example.org", "no host"),
        ("List", {"items": {"type": "number"}}, [1], ["a"]),
    ],
)
def test_data_type_constraints_are_inherited_and_checked(parent, constraints, fitting, misfit):
    validator = Validator(ontology_of([*HARBOUR, data_type("D", parent, **constraints)]))
    assert validator.check(Shape(reference=url("D")), fitting) is None
    assert validator.check(Shape(reference=url("D")), misfit)


def test_a_nested_misfit_is_given_with_its_path():
    value = {base("Email"): "a", base("Contact"): {base("Email"): 3}}
    cause = Validator(ontology_of(HARBOUR)).check(Shape(reference=url("Contact")), value)
    assert cause == "`contact`: `email`: expected text, found 3"


def test_a_constraint_cannot_send_the_validator_to_the_network():
    with pytest.raises(OntologyError, match="only in `allOf`"):
        Validator(ontology_of([data_type("D", "List", items=ref("Elsewhere"))]))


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
