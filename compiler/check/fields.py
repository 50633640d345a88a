"""The properties of entities, and of the objects inside them."""

from collections.abc import Sequence
from typing import NamedTuple

from compiler.check import selection_errors
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.syntax.ast import Name
from compiler.types.graph import Described, PropertiesOf, property_type, type_names
from compiler.types.kinds import Type


class Property(NamedTuple):
    type: Type
    urls: tuple[str, ...]


def look_up(subjects: Sequence[Described], field: Name, shown: Type) -> Property | Diagnostic:
    """A property of an entity must be one that each of its possible types has."""
    first = subjects[0]
    ontology, forms = first.ontology, [holder for each in subjects for holder in each.holders]
    wanted = ontology.properties_called(field.text)
    found = [[url for url in wanted if url in form.readable] for form in forms]
    urls = sorted({url for own in found for url in own})
    if not urls:
        readable = {url for form in forms for url in form.readable}
        known = {f"`{url}`" if field.is_url else ontology.property_names[url] for url in readable}
        return selection_errors.field_not_found(field, shown, "property", known)
    if any(len(own) > 1 for own in found):
        return selection_errors.ambiguous_property(field, shown, urls)
    if isinstance(first, PropertiesOf) and not all(found):
        having = frozenset(url for url, own in zip(sorted(first.urls), found, strict=True) if own)
        return selection_errors.property_of_some(field, shown, type_names(having, ontology))
    return Property(property_type(urls, forms, ontology), tuple(urls))
