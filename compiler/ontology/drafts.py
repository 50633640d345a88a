"""An entity type as a form holds it, and the types that it comes to.

A new version keeps whatever the form does not show. What is wrong raises `OntologyError`.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from compiler.ontology import documents
from compiler.ontology.builtin import LINK, data_type_url
from compiler.ontology.documents import DESIGNED, Additions, Document, head, local_base, references
from compiler.ontology.matching import types_called
from compiler.ontology.names import ENTITY_FIELDS, loose_key, snake_case, words
from compiler.ontology.ontology import Ontology
from compiler.ontology.references import slot_reference
from compiler.ontology.schemas import OntologyError, Schema, base_url
from compiler.values.kinds import Json
from compiler.values.numbers import MAX_STORED_DIGITS, parse_number

TEXT = data_type_url("text")
_OWN = {
    local_base("data", str(each["title"])): each
    for each in (documents.WHOLE_NUMBER, documents.DATE, documents.DATE_AND_TIME)
}
_LABELS = ("name", "title", "label")
_RANGE = re.compile(r"(-?[0-9]+(?:\.[0-9]+)?)?\s*\.\.\s*(-?[0-9]+(?:\.[0-9]+)?)?")


class PropertyDraft(NamedTuple):
    title: str = ""
    data_type: str = TEXT
    """A key of `data_type_choices`. Empty for a choice or an object, which stays as it is."""
    limits: str = ""
    """A range of numbers, `0..100`, or the texts that are allowed, `a, b`."""
    is_list: bool = False
    is_required: bool = False
    key: str = ""
    """The base URL that it has in the version before."""


class LinkDraft(NamedTuple):
    """Types are base URLs. No target is any."""

    link: str
    target: str = ""
    least: int = 0
    most: int | None = None


@dataclass
class TypeDraft:
    is_link: bool
    base: str = ""
    """Empty for a type that is new."""
    title: str = ""
    description: str = ""
    parent: str = ""
    properties: list[PropertyDraft] = field(default_factory=list)
    links: list[LinkDraft] = field(default_factory=list)
    joins: list[tuple[str, str]] = field(default_factory=list)


def data_type_choices(ontology: Ontology) -> dict[str, str]:
    """Titles, by URL. One of the studio's own has its base URL until it is first used."""
    known = {url: each.title for url, each in ontology.data_types.items()}
    plain = {url: known[url] for url in map(data_type_url, ("text", "number", "boolean"))}
    unused = {
        base: str(each["title"]) for base, each in _OWN.items() if not ontology.versions(base)
    }
    return plain | unused | {url: title for url, title in known.items() if url in ontology.schemas}


def draft_of(base: str, ontology: Ontology) -> TypeDraft:
    closed = ontology.entity_types[ontology.newest[base]]
    own, choices = closed.definition, data_type_choices(ontology)
    draft = TypeDraft(closed.is_link, base, own.title, own.description)
    draft.parent = next((base_url(each) for each in own.parents if each != LINK), "")
    for key, slot in own.properties.items():
        first, *others = (written := ontology.property_types[slot_reference(slot)]).one_of
        data_type = first.reference if first.reference in choices and not others else ""
        is_list, is_required = bool(slot.items), key in own.required
        draft.properties.append(
            PropertyDraft(written.title, str(data_type), "", is_list, is_required, key)
        )
    for link, rule in own.links.items():
        targets = [base_url(each.reference) for each in rule.walk() if each.reference] or [""]
        draft.links += [
            LinkDraft(base_url(link), to, rule.min_items, rule.max_items) for to in targets
        ]
    draft.joins = [(base_url(source), base_url(target)) for source, target in own.joins]
    return draft


def schemas_of(draft: TypeDraft, ontology: Ontology) -> list[Schema]:
    """The types that inherit from it get new versions too, or they would lack what it gains."""
    title, additions = " ".join(draft.title.split()), Additions(ontology)
    if not words(title):
        raise OntologyError("give the type a name")
    others = {base_url(url) for url in types_called(title, ontology)} - {draft.base}
    base = draft.base or local_base("entity", title)
    if others or loose_key(title) == "link" or (not draft.base and ontology.versions(base)):
        raise OntologyError(f"there is a type `{title}` already")
    before = draft_of(base, ontology) if draft.base else None
    if draft == before:
        raise OntologyError("change something to make a new version")
    old: Mapping[str, Any] = ontology.schemas[ontology.newest[base]].document if before else {}
    newest = {**ontology.newest, base: additions.next_url(base)}
    slots = dict(_slots(draft, before, old, ontology, additions))
    document: Document = {**old, **head("entity", title, draft.description), DESIGNED: True}
    document |= {"type": "object", "properties": {key: slot for key, (slot, _) in slots.items()}}
    document["required"] = [key for key, (_, is_required) in slots.items() if is_required]
    if not before or draft.parent != before.parent:
        parents = [newest[draft.parent]] if draft.parent else [LINK] * draft.is_link
        document["allOf"] = references(parents)
    if document.get("labelProperty") not in slots:
        document.pop("labelProperty", None)
        labels = (key for key in slots if key in map(partial(local_base, "property"), _LABELS))
        document |= {"labelProperty": label} if (label := next(labels, None)) else {}
    document["links"] = dict(_link_rules(draft, newest))
    if draft.is_link:
        document["x-joins"] = [[newest[source], newest[target]] for source, target in draft.joins]
    replaced = {old.get("$id"): additions.add(base, document)}
    _follow_parents(replaced, ontology, additions)
    return list(additions.schemas.values())


def _slots(
    draft: TypeDraft,
    before: TypeDraft | None,
    old: Mapping[str, Any],
    ontology: Ontology,
    additions: Additions,
) -> Iterator[tuple[str, tuple[Json, bool]]]:
    earlier, names = {each.key: each for each in (before.properties if before else ())}, set[str]()
    for each in draft.properties:
        if (name := snake_case(each.title)) in names or (name in ENTITY_FIELDS and not each.key):
            raise OntologyError(f"`{name}` is taken; give the property another name")
        names.add(name)
        was = earlier.get(each.key)
        if was and was[:4] == each[:4]:
            yield each.key, (old["properties"][each.key], each.is_required)
            continue
        key = each.key or local_base("property", each.title)
        document = head("property", each.title, "")
        if was:
            slots = ontology.entity_types[old["$id"]].slots
            document = dict(ontology.schemas[slot_reference(slots[key])].document)
        if each.data_type:
            document["oneOf"] = references([_data_type(each, ontology, additions)])
        document.pop("$id", None)
        reference: Json = {"$ref": additions.provide(key, document | {"title": each.title.strip()})}
        yield (
            key,
            (
                {"type": "array", "items": reference} if each.is_list else reference,
                each.is_required,
            ),
        )


def _data_type(draft: PropertyDraft, ontology: Ontology, additions: Additions) -> str:
    url, limits = draft.data_type, draft.limits.strip()
    is_number = (
        _OWN[url]["type"] == "number" if url in _OWN else "number" in ontology.json_kinds(url)
    )
    url = additions.provide(url, _OWN[url]) if url in _OWN else url
    if not limits:
        return url
    constraints: dict[str, Json]
    if not is_number:
        constraints = {
            "type": "string",
            "enum": [*dict.fromkeys(filter(None, map(str.strip, limits.split(","))))],
        }
    elif found := _RANGE.fullmatch(limits):
        bounds = zip(("minimum", "maximum"), found.groups(), strict=True)
        constraints = {"type": "number"} | {
            side: parse_number(n, MAX_STORED_DIGITS) for side, n in bounds if n
        }
    else:
        raise OntologyError(f"write the limits of `{draft.title}` like 0..100, 0.. or ..100")
    title = f"{draft.title.strip()} Value"
    return additions.provide(
        local_base("data", title), documents.data_type(title, limits, url, constraints)
    )


def _link_rules(draft: TypeDraft, newest: Mapping[str, str]) -> Iterator[tuple[str, Json]]:
    """Rows of one link type share the counts of the first."""
    for link in dict.fromkeys(each.link for each in draft.links):
        first, *_ = own = [each for each in draft.links if each.link == link]
        targets = [newest[each.target] for each in own] if all(each.target for each in own) else []
        rule: dict[str, Json] = {
            "type": "array",
            "items": {"oneOf": references(targets)} if targets else {},
        }
        counts = {"minItems": first.least or None, "maxItems": first.most}
        yield (
            newest[link],
            rule | {key: count for key, count in counts.items() if count is not None},
        )


def _follow_parents(replaced: dict[Any, str], ontology: Ontology, additions: Additions) -> None:
    by_depth = sorted(
        ontology.newest.values(), key=lambda url: len(ontology.entity_types[url].lineage)
    )
    for url in by_depth:
        parents = ontology.entity_types[url].definition.parents
        if url not in replaced and not replaced.keys().isdisjoint(parents):
            document = {**ontology.schemas[url].document}
            document["allOf"] = references([replaced.get(each, each) for each in parents])
            replaced[url] = additions.add(base_url(url), document)
