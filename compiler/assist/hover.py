"""The type and the description of the name at a place."""

from typing import NamedTuple

from compiler.assist.analysis import Analysis
from compiler.assist.descriptions import (
    Role,
    about_property,
    about_type,
    comment_above,
    describe,
)
from compiler.resolve import hir
from compiler.resolve.sightings import Sighting
from compiler.types.kinds import ERROR


class Hover(NamedTuple):
    start: int
    end: int
    code: str
    about: str


def hover(analysis: Analysis, offset: int) -> Hover | None:
    ontology = analysis.ontology
    for node in analysis.nodes():
        if isinstance(node, hir.Access) and analysis.touches(place := node.field.span, offset):
            if (type_ := analysis.type_of(node)) is ERROR:
                return None
            urls = analysis.typing.property_urls.get(node)
            about = about_property(urls[0], ontology) if urls and ontology else ""
            return Hover(place.start, place.end, f"{node.field.text}: {type_}", about)
    for name, (url, *_) in analysis.typing.written_urls.items():
        if ontology and analysis.touches(place := name.span, offset) and place.text == name.text:
            return Hover(place.start, place.end, name.text, about_property(url, ontology))
    sighting = analysis.sighting_at(offset)
    return _of_name(sighting, analysis) if sighting else None


def _of_name(sighting: Sighting, analysis: Analysis) -> Hover | None:
    name, place = sighting.name.text, sighting.name.span
    if not (description := describe(name, sighting.item, analysis)):
        return None
    role, code, about = description
    if role is Role.VARIABLE:
        # Inside a pattern, a variable may be narrower than where it is bound.
        uses = (each for each in analysis.nodes() if isinstance(each, hir.Reference))
        if use := next((each for each in uses if each.span == place), None):
            type_ = analysis.type_of(use)
            code, about = str(type_), about_type(type_, analysis.ontology) or about
    if role in (Role.VARIABLE, Role.ENTITY, Role.LINK):
        code = f"{name}: {code}"
    if sighting.declaration and not about:
        about = comment_above(sighting.declaration.span)
    return Hover(place.start, place.end, code, about)
