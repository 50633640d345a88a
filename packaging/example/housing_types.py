"""The ontology of the example."""

from register import Cells

TYPES = "https://example.com/@housing/types"
BLOCK_PROTOCOL = "https://blockprotocol.org/@blockprotocol/types"
SCHEMAS = "https://blockprotocol.org/types/modules/graph/0.3/schema"


def _url(kind: str, title: str) -> str:
    if title in ("Text", "Number", "Link"):
        return f"{BLOCK_PROTOCOL}/{kind}-type/{title.lower()}/"
    return f"{TYPES}/{kind}-type/{title.lower().replace(' ', '-')}/"


def _reference(kind: str, title: str) -> dict[str, str]:
    return {"$ref": f"{_url(kind, title)}v/1"}


def _schema(kind: str, title: str, description: str, **more: object) -> Cells:
    head = {
        "$schema": f"{SCHEMAS}/{kind}-type",
        "kind": f"{kind}Type",
        "$id": f"{_url(kind, title)}v/1",
    }
    return {**head, "title": title, "description": description, **more}


def _entity_type(
    title: str,
    description: str,
    parent: str | None = None,
    required: tuple[str, ...] = (),
    optional: tuple[str, ...] = (),
    link: tuple[str, str] | None = None,
) -> Cells:
    """A type without a parent is labelled by its first property."""
    more: Cells = {
        "type": "object",
        "properties": {
            _url("property", name): _reference("property", name) for name in required + optional
        },
        "required": [_url("property", name) for name in required],
    }
    if parent:
        more["allOf"] = [_reference("entity", parent)]
    else:
        more["labelProperty"] = _url("property", required[0])
    if link:
        rule: Cells = {"type": "array", "items": {"oneOf": [_reference("entity", link[1])]}}
        if link[0] == "Occupancy":
            rule["maxItems"] = 1
        more["links"] = {_reference("entity", link[0])["$ref"]: rule}
    return _schema("entity", title, description, **more)


def ontology() -> list[Cells]:
    properties = (
        ("Name", "Text", "What a person or a company is called."),
        ("Birth Year", "Number", "The year of a person's birth."),
        ("Occupation", "Text", "What a person does for a living."),
        ("Founded", "Number", "The year in which a company was founded."),
        ("Address", "Text", "Street and house number."),
        ("District", "Text", "The part of town."),
        ("Flats", "Number", "How many flats a house has."),
        ("Built", "Number", "The year in which a house was built."),
        ("Rent", "Euros", "The rent for one month."),
        ("Price", "Euros", "What the owner paid."),
    )
    number = [_reference("data", "Number")]
    return [
        _schema("data", "Euros", "An amount of money.", allOf=number, type="number", minimum=0),
        *(
            _schema("property", title, description, oneOf=[_reference("data", data_type)])
            for title, data_type, description in properties
        ),
        _entity_type(
            "Legal Entity",
            "Anyone who can own or let.",
            None,
            ("Name",),
            (),
            ("Ownership", "Property"),
        ),
        _entity_type(
            "Person",
            "A tenant or a private landlord.",
            "Legal Entity",
            ("Birth Year",),
            ("Occupation",),
            ("Tenancy", "Legal Entity"),
        ),
        _entity_type("Company", "A business or a cooperative.", "Legal Entity", ("Founded",)),
        _entity_type("Property", "A house.", None, ("Address", "District", "Flats", "Built")),
        _entity_type("Ownership", "From an owner to a house.", "Link", (), ("Price",)),
        _entity_type(
            "Tenancy",
            "From a tenant to a landlord.",
            "Link",
            ("Rent",),
            (),
            ("Occupancy", "Property"),
        ),
        _entity_type("Occupancy", "From a tenancy to the house that it is for.", "Link"),
    ]
