"""The store keeps short numbers in each version, in place of URLs."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Catalog:
    type_sets: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    """Each combination of entity types that some version has."""
    property_keys: Mapping[str, str] = field(default_factory=dict)
    """The key in `properties` for the base URL of each property in use."""
    numeric: frozenset[str] = frozenset()
    """The base URLs of the properties that are a number in every entity that has them."""

    def type_sets_with(self, types: frozenset[str]) -> list[int]:
        return [number for number, urls in self.type_sets.items() if not types.isdisjoint(urls)]
