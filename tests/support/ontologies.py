"""Ontology JSON in few words."""

from compiler.ontology.builtin import LINK, data_type_url
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import read_schema

_BUILTIN = {
    name: data_type_url(name.lower())
    for name in ("Value", "Text", "Number", "Boolean", "Null", "Object", "List")
}


def base(title):
    return f"https://example.org/{title.lower().replace(' ', '-')}/"


def url(title):
    """`Ship` is version 1, and `Ship@2` version 2."""
    name, _, version = title.partition("@")
    return {**_BUILTIN, "Link": LINK}.get(name, f"{base(name)}v/{version or 1}")


def ref(title):
    return {"$ref": url(title)}


def _head(kind, title):
    return {"kind": kind, "$id": url(title), "title": title.partition("@")[0]}


def data_type(title, parent, **constraints):
    return {**_head("dataType", title), "allOf": [ref(parent)], **constraints}


def property_type(title, *choices):
    shapes = [ref(choice) if isinstance(choice, str) else choice for choice in choices]
    return {**_head("propertyType", title), "oneOf": shapes}


def holding(*slots):
    """`Name!` is required, and `Tag*` a list."""
    properties, required = {}, []
    for slot in slots:
        title = slot.rstrip("!*")
        key = base(title.partition("@")[0])
        properties[key] = {"type": "array", "items": ref(title)} if "*" in slot else ref(title)
        required += [key] * ("!" in slot)
    return {"type": "object", "properties": properties, "required": required}


def to(*targets, **counts):
    return {"type": "array", "items": {"oneOf": [*map(ref, targets)]} if targets else {}, **counts}


def entity_type(title, *slots, parents=(), links=None, label=None):
    return {
        **_head("entityType", title),
        **holding(*slots),
        "allOf": [*map(ref, parents)],
        "links": {url(link): rule for link, rule in (links or {}).items()},
        **({"labelProperty": base(label)} if label else {}),
    }


def link_type(title, *slots, **more):
    return entity_type(title, *slots, **{"parents": ["Link"], **more})


def ontology_of(documents):
    return Ontology(map(read_schema, documents))


HARBOUR = [
    data_type("Metres", "Number", type="number", minimum=0),
    data_type("Day", "Text", type="string", format="date"),
    property_type("Name", "Text"),
    property_type("Length", "Metres"),
    property_type("Launched", "Day"),
    property_type("Seats", "Number"),
    property_type("Afloat", "Boolean"),
    property_type("Tag", "Text"),
    property_type("Code", "Text", "Number"),
    property_type("Email", "Text"),
    property_type("Contact", holding("Email!", "Contact")),
    property_type("Metadata", "Text"),
    entity_type(
        "Vessel",
        *("Name!", "Length", "Launched", "Afloat", "Tag*", "Code"),
        links={"Docks At": to("Port", maxItems=1)},
        label="Name",
    ),
    entity_type("Ferry", "Seats!", parents=["Vessel"]),
    entity_type("Port", "Name!", "Contact", "Metadata", label="Name"),
    entity_type("Pilot", "Name!", label="Name"),
    link_type("Docks At", links={"Guided By": to("Pilot")}),
    link_type("Guided By"),
]
