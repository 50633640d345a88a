import pytest
from hypothesis import given
from hypothesis import strategies as st

from compiler.diagnostics.source import Source
from compiler.pipeline import compile_query
from compiler.types.kinds import NEVER, UNKNOWN, Atom, EntityOf, ListType, StructType, TupleType
from compiler.types.lattice import is_subtype, join
from tests.support.ontologies import HARBOUR, entity_type, ontology_of, property_type

types = st.recursive(
    st.sampled_from([*Atom, NEVER])
    | st.frozensets(st.sampled_from("abc"), min_size=1).map(lambda urls: EntityOf(urls, urls)),
    lambda inner: (
        inner.map(ListType)
        | st.lists(inner, max_size=2).map(lambda elements: TupleType(tuple(elements)))
        | st.dictionaries(st.sampled_from("xy"), inner).map(lambda d: StructType(tuple(d.items())))
        | st.lists(inner, max_size=3).map(lambda members: join(*members))
    ),
    max_leaves=5,
)


@given(types, types, types)
def test_join_is_the_least_upper_bound(first, second, third):
    both = join(first, second)
    assert is_subtype(first, both)
    assert is_subtype(second, both)
    assert is_subtype(both, third) == (is_subtype(first, third) and is_subtype(second, third))
    assert both == join(second, first)
    assert join(both, third) == join(first, join(second, third))


@given(types, types, types)
def test_subtyping_is_a_bounded_order(first, second, third):
    assert is_subtype(NEVER, first)
    assert is_subtype(first, UNKNOWN)
    assert is_subtype(first, join(join(first, second), third))
    assert (is_subtype(first, second) and is_subtype(second, first)) == (first == second)


def type_of(text, documents=HARBOUR):
    compilation = compile_query(Source("query", text), ontology_of(documents))
    assert compilation.diagnostics == ()
    return str(compilation.type)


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
