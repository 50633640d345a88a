"""HASH's files in both dialects, and the Block Protocol's own."""

import json
import re
from random import Random

import pytest

from studio.errors import ImportRefusedError
from tests.support.graphs import SHARED_DATA
from tests.support.ontologies import HARBOUR, base, entity_type, link_type, to, url

REAL = SHARED_DATA / "block-protocol"
WEB = "00000000-0000-4000-8000-00000000000a"
NAMES = "match (v: Vessel) return v.name"
needs_real_files = pytest.mark.skipif(not REAL.is_dir(), reason=f"{REAL} is not there")


def id_of(number):
    return f"{WEB}~00000000-0000-4000-8000-{number:012}"


def entity(is_old, number, title, name, decision, believed, ends=(), archived=False, draft=""):
    def interval(start, end=None):
        spelt = "+00{}-01-01T00:00Z" if is_old else "{}-01-01T00:00:00.000000000Z"
        last = {"kind": "exclusive", "limit": spelt.format(end)} if end else {"kind": "unbounded"}
        return {"start": {"kind": "inclusive", "limit": spelt.format(start)}, "end": last}

    metadata = {
        "recordId": {"entityId": id_of(number) + draft, "editionId": WEB},
        "temporalVersioning": {
            "decisionTime": interval(*decision),
            "transactionTime": interval(*believed),
        },
    }
    if is_old:
        metadata |= {"entityTypeId": url(title), "custom": {"archived": archived}}
    else:
        metadata |= {"entityTypeIds": [url(title)], "archived": archived}
    link = dict(
        zip(("leftEntityId", "rightEntityId"), (id_of(n).upper() for n in ends), strict=False)
    )
    named = {base("Name"): name} if name else {}
    return {"properties": named, "metadata": metadata, **({"linkData": link} if link else {})}


def entities(is_old):
    return [
        entity(is_old, 1, "Vessel", "Ada", [2001], [2001, 2005]),
        entity(is_old, 1, "Vessel", "Ada", [2001, 2003], [2005]),
        entity(is_old, 1, "Vessel", "Bo", [2003, 2004], [2005]),
        entity(is_old, 1, "Vessel", "Bo", [2004], [2005], archived=True),
        entity(is_old, 1, "Vessel", "Draft", [2001], [2001], draft=f"~{WEB}"),
        entity(is_old, 2, "Port", "Kiel", [2001], [2001]),
        entity(is_old, 3, "Docks At", "", [2002], [2002], ends=(1, 2)),
    ]


def stored(schema):
    return {
        "schema": schema,
        "metadata": {"recordId": {"baseUrl": schema["$id"][:-3], "version": 1}},
    }


def snapshot(is_old, types=HARBOUR):
    lines = [
        {"type": "snapshot", "blockProtocolModuleVersions": {"graph": "0.3.0"}},
        {"type": "account", "id": WEB} if is_old else {"type": "principal", "id": WEB},
        *({"type": each["kind"], **stored(each)} for each in types),
        *({"type": "entity", **each} for each in entities(is_old)),
    ]
    return "\n".join(map(json.dumps, Random(is_old).sample(lines, len(lines))))


def subgraph(documents, types=HARBOUR):
    vertices = {
        each["$id"][:-3]: {"1": {"kind": each["kind"], "inner": stored(each)}} for each in types
    }
    for number, each in enumerate(documents):
        own = vertices.setdefault(each["metadata"]["recordId"]["entityId"], {})
        own[str(number)] = {"kind": "entity", "inner": each}
    return {"roots": [], "vertices": vertices, "edges": {}}


@pytest.mark.parametrize("is_old", [True, False])
@pytest.mark.parametrize("kind", ["snapshot", "subgraph"])
def test_both_axes_come_in_and_the_same_file_again_changes_nothing(graph, is_old, kind):
    files = (
        {"a_jsonl": snapshot(is_old)}
        if kind == "snapshot"
        else {"a_json": subgraph(entities(is_old))}
    )
    assert "1 draft" in str(graph.load(**files))
    assert graph.timed(NAMES, decision="..", transaction="2004") == [("Ada", "2001-01-01..")]
    assert graph.timed("match (v) -[:DocksAt]-> (p) return (v.name, p.name)", decision="..") == [
        (["Ada", "Kiel"], "2002-01-01..2003-01-01"),
        (["Bo", "Kiel"], "2003-01-01..2004-01-01"),
    ]
    assert graph.load_again().written.time is None


def test_a_missing_type_is_named(graph):
    with pytest.raises(
        ImportRefusedError, match=rf"a.jsonl:\d+: `{WEB}.*` has the entity type `{url('Port')}`"
    ):
        graph.load(a_jsonl=snapshot(False, []))


def test_a_subgraph_may_stop_short_of_ends_and_of_required_links(graph):
    types = [*HARBOUR, link_type("Moors"), entity_type("Tug", links={"Moors": to(minItems=1)})]
    link, tug = entities(False)[-1], entity(False, 9, "Tug", "", [2001], [2001])
    assert "lack links that `Tug`" in str(graph.load(a_json=subgraph([link, tug], types)))
    assert graph.values("(count(entities(DocksAt)), count(entities(Tug)))") == [[1, 1]]
    assert graph.load_again().written.time is None


@needs_real_files
def test_the_real_types_that_are_whole_import_and_take_entities(graph):
    listed = (
        (REAL / "SOURCES.txt")
        .read_text()
        .partition("resolve completely")[2]
        .partition("9 files")[0]
    )
    graph.import_paths(*(REAL / name for name in re.findall(r"\w+/\w+\.json", listed)))
    graph.write('create Song(name: "Lied"), Organization(name: "Chor")')
    assert graph.values("match (s: Song) return s.name") == ["Lied"]


@needs_real_files
def test_the_real_files_that_are_not_whole_say_what_is_missing(graph):
    with pytest.raises(ImportRefusedError) as refusal:
        graph.import_paths(*(REAL / kind for kind in ("data_type", "property_type", "entity_type")))
    named = {re.search("the type `(.*?)`", each.cause)[1] for each in refusal.value.problems}
    assert named == set(re.findall(r"(?m)^  (https://\S+)$", (REAL / "SOURCES.txt").read_text()))
    with pytest.raises(ImportRefusedError, match=r"owns.json:\d+: `linkType` is from before"):
        graph.import_paths(REAL / "obsolete_link_type")
    with pytest.raises(ImportRefusedError, match="entity-type/thing/v/3`, which is neither"):
        graph.import_paths(REAL / "entity")
