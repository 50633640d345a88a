"""Reads ontology files: one type, or a list of them."""

import json
import re
from collections.abc import Sequence

from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import OntologyError, Schema, read_schema
from compiler.ontology.validation import Validator
from compiler.values.json import load_json
from compiler.values.kinds import Json
from studio.errors import ImportRefusedError, Place, Problem
from studio.files import InputFile, read_text

_MAX_DEPTH = 64
_ESCAPED_NUL = re.compile(r"(?<!\\)(?:\\\\)*\\u0000")


def read_ontology(paths: Sequence[InputFile], known: Ontology) -> Ontology:
    """`known`, extended by the types in these files."""
    schemas: list[Schema] = []
    places: dict[str | None, Place] = {}
    problems: list[Problem] = []
    for path in paths:
        text = read_text(path)
        try:
            content = parse_storable_json(text)
        except ValueError as error:
            problems.append(_syntax_problem(path, text, error))
            continue
        for document in content if isinstance(content, list) else [content]:
            place = _place(path, text, document)
            try:
                schemas.append(read_schema(document))
                places[schemas[-1].url] = place
            except OntologyError as error:
                problems.append(Problem(place, str(error)))
    if problems:
        raise ImportRefusedError(problems)
    try:
        ontology = known.extended(schemas)
        Validator(ontology)  # finds malformed constraints
    except OntologyError as error:
        place = places.get(error.url) or Place(str(paths[0]))
        raise ImportRefusedError([Problem(place, str(error))]) from None
    return ontology


def parse_storable_json(text: str) -> Json:
    """Raises `ValueError` for bad JSON, and for JSON that could not be stored or checked."""
    content = load_json(text)
    if _ESCAPED_NUL.search(text):
        raise ValueError("it holds the character NUL, which cannot be stored")
    level = [content]
    for _ in range(_MAX_DEPTH):
        inner = (
            one.values() if isinstance(one, dict) else one
            for one in level
            if isinstance(one, dict | list)
        )
        if not (level := [member for members in inner for member in members]):
            return content
    raise ValueError(f"it is nested more than {_MAX_DEPTH} deep")


def _syntax_problem(path: InputFile, text: str, error: ValueError) -> Problem:
    try:
        json.loads(text)  # slower, but it tells the line
    except json.JSONDecodeError as located:
        cause = f"this is not JSON: {located.msg.lower()} (column {located.colno})"
        return Problem(Place(str(path), located.lineno), cause)
    except (ValueError, RecursionError):
        pass
    return Problem(Place(str(path)), f"this JSON cannot be read: {error}")


def _place(path: InputFile, text: str, document: Json) -> Place:
    """The line of a type's `$id`."""
    url = document.get("$id") if isinstance(document, dict) else None
    found = re.search(rf'"\$id"\s*:\s*"{re.escape(str(url))}"', text)
    return Place(str(path), text.count("\n", 0, found.start()) + 1 if found else None)
