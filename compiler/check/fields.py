"""The meaning of `subject.field`."""

from dataclasses import dataclass

from compiler.check import errors
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.ontology.names import ENTITY_FIELDS
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import base_url
from compiler.syntax.ast import Name
from compiler.types.graph import Holder, entity_of, holders, property_type
from compiler.types.kinds import NEVER, EntityOf, ObjectOf, StructType, TupleType, Type
from compiler.types.lattice import may_be_null, members, optional, without_null


@dataclass(frozen=True, slots=True)
class Field:
    type: Type
    property_urls: tuple[str, ...] = ()
    """For a stored property, the base URLs that it has among the subject's possible types."""


def look_up(subject: Type, field: Name, ontology: Ontology) -> Field | Diagnostic:
    if subject == NEVER:
        return Field(NEVER)
    choices = members(without_null(subject))
    stored = [choice for choice in choices if isinstance(choice, EntityOf | ObjectOf)]
    if isinstance(subject, EntityOf) or (stored and all(isinstance(c, ObjectOf) for c in choices)):
        forms = [form for choice in stored for form in holders(choice, ontology)]
        return _property(subject, forms, field, ontology)
    known: dict[str, Type] = {}
    if isinstance(subject, StructType):
        known = dict(subject.fields)
    elif isinstance(subject, TupleType):
        known = {str(position): type_ for position, type_ in enumerate(subject.elements)}
    if field.text in known:
        return Field(known[field.text])
    return errors.field_not_found(field, subject, "field", known)


def _property(
    subject: Type, forms: list[Holder], field: Name, ontology: Ontology
) -> Field | Diagnostic:
    names = ontology.property_names
    wanted = base_url(field.text) if field.text in ontology.property_types else field.text
    found = [{key for key in form.readable if wanted in (key, names[key])} for form in forms]
    keys = sorted(set().union(*found))
    if isinstance(subject, EntityOf) and field.text in ENTITY_FIELDS:
        return errors.reserved_field(field, keys)
    if not keys:
        readable = {key for form in forms for key in form.readable}
        known = {f"`{key}`" if field.is_url else names[key] for key in readable}
        return errors.field_not_found(field, without_null(subject), "property", known)
    if any(len(own) > 1 for own in found):
        return errors.ambiguous_property(field, subject, keys)
    if isinstance(subject, EntityOf) and not all(found):
        having = frozenset(url for url, own in zip(sorted(subject.urls), found, strict=True) if own)
        return errors.property_of_some(field, subject, entity_of(having, ontology).names)
    type_ = property_type(keys, forms, ontology)
    return Field(optional(type_) if may_be_null(subject) else type_, tuple(keys))
