"""The types of HASH's files as an ontology."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from compiler.ontology.builtin import BUILTIN_SCHEMAS
from compiler.ontology.ontology import Ontology
from compiler.ontology.references import referred_to
from compiler.ontology.schemas import OntologyError, Schema, read_schema
from compiler.ontology.validation import Validator
from compiler.values.equality import equal
from compiler.values.kinds import Json
from studio.errors import ImportRefusedError, Place, Problem


def read_ontology(documents: Sequence[tuple[Place, Json]], known: Ontology) -> Ontology:
    """`known`, extended by these types."""
    schemas, places, problems = list[Schema](), dict[str | None, Place](), list[Problem]()
    for place, document in documents:
        try:
            if isinstance(document, dict) and document.get("kind") == "linkType":
                raise OntologyError(
                    "`linkType` is from before version 0.3 of the Block Protocol; a link type is"
                    " now an entity type that has Link under `allOf`"
                )
            schema = read_schema(document)
            referred_to(schema.definition)
        except OntologyError as error:
            problems.append(Problem(place, str(error)))
            continue
        stored = known.schemas.get(schema.url)
        schemas.append(stored if stored and _differs_only_in_minimums(stored, schema) else schema)
        places[schema.url] = place
    if problems := problems or list(_missing(schemas, places, known)):
        raise ImportRefusedError(problems)
    try:
        ontology = known.extended(schemas)
        Validator(ontology)  # finds malformed constraints
    except OntologyError as error:
        place = places.get(error.url) or Place(documents[0][0].file)
        raise ImportRefusedError([Problem(place, str(error))]) from None
    return ontology


def _missing(
    schemas: Sequence[Schema], places: Mapping[str | None, Place], known: Ontology
) -> Iterator[Problem]:
    present = {*known.schemas, *(each.url for each in (*BUILTIN_SCHEMAS, *schemas))}
    for schema in schemas:
        for url in referred_to(schema.definition):
            if url not in present:
                present.add(url)
                yield Problem(
                    places[schema.url],
                    f"`{schema.definition.title}`: it refers to the type `{url}`, which is neither"
                    " in the workspace nor in these files",
                )


def without_minimums(schema: Schema) -> Schema:
    document: dict[str, Any] = dict(schema.document)
    if "links" in document:
        document["links"] = {
            link: {**rule, "minItems": 0} if rule.get("minItems") else rule
            for link, rule in document["links"].items()
        }
    return read_schema(document)


def _differs_only_in_minimums(stored: Schema, given: Schema) -> bool:
    """A part of a graph, exported or imported, comes with types that require no links."""
    one, other = without_minimums(stored).document, without_minimums(given).document
    return equal(one, other) and (equal(one, stored.document) or equal(other, given.document))
