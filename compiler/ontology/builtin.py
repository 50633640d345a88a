"""The Block Protocol's primitive data types and its Link type, which need no file."""

from compiler.ontology.schemas import Schema, read_schema
from compiler.values.kinds import Json

_ROOT = "https://blockprotocol.org/@blockprotocol/types"

LINK = f"{_ROOT}/entity-type/link/v/1"


def data_type_url(name: str) -> str:
    return f"{_ROOT}/data-type/{name}/v/1"


def _data_type(title: str, **constraints: Json) -> Schema:
    url = data_type_url(title.lower().replace(" ", "-"))
    return read_schema({"kind": "dataType", "$id": url, "title": title, **constraints})


BUILTIN_SCHEMAS = (
    _data_type("Value"),
    _data_type("Text", type="string"),
    _data_type("Number", type="number"),
    _data_type("Boolean", type="boolean"),
    _data_type("Null", type="null"),
    _data_type("Object", type="object"),
    _data_type("List", type="array"),
    _data_type("Empty List", type="array", maxItems=0),
    read_schema({"kind": "entityType", "$id": LINK, "title": "Link"}),
)
