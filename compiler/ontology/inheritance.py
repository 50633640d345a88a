"""An entity type together with all that it inherits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from compiler.ontology.builtin import LINK
from compiler.ontology.schemas import DataType, EntityType, OntologyError, Shape, base_url

_LINK_BASE = base_url(LINK)


@dataclass(frozen=True, slots=True)
class LinkRule:
    """What one type allows of the links of one type that leave it."""

    destinations: tuple[frozenset[str], ...] = ()
    """Base URLs. A target must be of some type in every one of these sets."""
    min_count: int = 0
    max_count: int | None = None

    def tightened(self, other: "LinkRule") -> "LinkRule":
        limits = [limit for limit in (self.max_count, other.max_count) if limit is not None]
        return LinkRule(
            self.destinations + other.destinations,
            max(self.min_count, other.min_count),
            min(limits, default=None),
        )

    def loosened(self, other: "LinkRule") -> "LinkRule":
        """A rule that allows what either does."""
        limits = [limit for limit in (self.max_count, other.max_count) if limit is not None]
        return LinkRule(
            tuple(own | others for own in self.destinations for others in other.destinations),
            min(self.min_count, other.min_count),
            max(limits) if len(limits) == 2 else None,
        )


@dataclass(frozen=True, slots=True)
class ClosedType:
    definition: EntityType
    lineage: tuple[str, ...]
    """The base URLs of the type and its ancestors, nearest first."""
    slots: Mapping[str, Shape]
    required: frozenset[str]
    links: Mapping[str, LinkRule]
    """By the base URL of the link type."""
    label_property: str | None

    @property
    def is_link(self) -> bool:
        return _LINK_BASE in self.lineage


def ancestry(url: str, types: Mapping[str, EntityType] | Mapping[str, DataType]) -> list[str]:
    """`url` and its ancestors, nearest first."""
    found = [url]
    for current in found:
        for parent in types[current].parents:
            if parent == url:
                raise OntologyError(f"`{types[url].title}` inherits from itself", url)
            if parent not in found:
                found.append(parent)
    return found


def close(url: str, types: Mapping[str, EntityType]) -> ClosedType:
    family = [types[member] for member in ancestry(url, types)]
    links: dict[str, LinkRule] = {}
    for member in family:
        for link, rule in _own_link_rules(member).items():
            links[link] = links.get(link, LinkRule()).tightened(rule)
    closed = ClosedType(
        definition=family[0],
        lineage=tuple(base_url(member.url) for member in family),
        slots=_merge_slots(family),
        required=frozenset(key for member in family for key in member.required),
        links=links,
        label_property=next((kin.label_property for kin in family if kin.label_property), None),
    )
    for key in sorted(closed.required - closed.slots.keys()):
        raise OntologyError(f"`{family[0].title}` requires `{key}` but does not list it", url)
    return closed


def _merge_slots(family: Sequence[EntityType]) -> dict[str, Shape]:
    slots: dict[str, Shape] = {}
    for member in reversed(family):
        for key, slot in member.properties.items():
            if slots.setdefault(key, slot) != slot:
                raise OntologyError(
                    f"`{family[0].title}` gets the property `{key}` in two different forms;"
                    f" one comes from `{member.title}`",
                    family[0].url,
                )
    return slots


def _own_link_rules(owner: EntityType) -> dict[str, LinkRule]:
    rules: dict[str, LinkRule] = {}
    for link, shape in owner.links.items():
        targets = frozenset(base_url(part.reference) for part in shape.walk() if part.reference)
        rule = LinkRule((targets,) if targets else (), shape.min_items, shape.max_items)
        # A type may list several versions of one link type.
        base = base_url(link)
        rules[base] = rules[base].loosened(rule) if base in rules else rule
    return rules
