"""The types that the ontology gives to queries."""

import pytest

from tests.support import language
from tests.support.ontologies import HARBOUR, entity_type, ontology_of, property_type


def type_of(text, documents=HARBOUR):
    return language.type_of(text, ontology=ontology_of(documents))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2", "Integer"),
        ("1 + 2.0", "Number"),
        ('[1, "a", null]', "List<Integer | String | Null>"),
        ("exists(match (v: Vessel))", "Boolean"),
        ("match (v) return v", "Graph<Entity>"),
        ("match (v: Link) return v", "Graph<DocksAt | GuidedBy>"),
        ("match (f: Ferry) return (f.name, f.seats)", "Graph<(String, Number)>"),
        ("match (v: Vessel) return v.length", "Graph<Number | Null>"),
        ("match (v: Vessel) return v.length ?? 0", "Graph<Number>"),
        ("match (v: Vessel) return v.tag", "Graph<List<String> | Null>"),
        ("match (v: Vessel) return v.code", "Graph<Number | String | Null>"),
        ("match (p: Port) return p.contact", "Graph<Contact | Null>"),
        ("match (p: Port) return p.contact.contact.email", "Graph<String | Null>"),
        ("match (p: Port) return p.`https://example.org/metadata/`", "Graph<String | Null>"),
        ("match (f: `https://example.org/ferry/v/1`) return f", "Graph<Ferry>"),
        ("match (v: Vessel), (v: Ferry) return v.seats", "Graph<Number>"),
        ("match (a) -[:DocksAt]-> (b) return (a: a, b: b)", "Graph<(a: Vessel, b: Port)>"),
        ("match (a) -[l]-> (), (l) -[]-> (:Pilot) return (a, l)", "Graph<(Vessel, DocksAt)>"),
        ("match (:Port) <-[]- (v) return v", "Graph<Vessel>"),
        ("entities(Ferry) |> map(f -> f.properties.seats) |> collect", "List<Number>"),
        ("entities(if 1 > 2 then Ferry else Port) |> map(e -> e.name)", "Graph<String>"),
        ("entities(DocksAt) |> map(d -> d.link_data)", "Graph<Some<LinkData>>"),
        ("entities() |> map(e -> e.link_data)", "Graph<Option<LinkData>>"),
        ("match (f: Ferry), (v: Vessel), (p: Port) return [f, v, p]", "Graph<List<Port | Vessel>>"),
        ("entities(Ferry) |> map((e: Vessel & Ferry) -> e.seats)", "Graph<Number>"),
        (
            'match (p: Port) return ((p.contact ?? (email: "")) as #(email: String)).email',
            "Graph<String>",
        ),
    ],
)
def test_inferred_type(text, expected):
    assert type_of(text) == expected


def test_a_name_covers_every_version_of_a_type():
    documents = [
        property_type("Size", "Number"),
        property_type("Size@2", "Text"),
        property_type("Mark", "Text"),
        entity_type("Box", "Size!"),
        entity_type("Box@2", "Size@2!", "Mark!"),
        entity_type("Crate", parents=["Box"]),
    ]
    expected = "Graph<(Number | String, String | Null)>"
    assert type_of("match (b: Box) return (b.size, b.mark)", documents) == expected
    newest = "match (b: `https://example.org/box/v/2`) return (b.size, b.mark)"
    assert type_of(newest, documents) == "Graph<(String, String)>"
