"""The ontology and the catalog, as read from the store."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import read_schema
from compiler.ontology.validation import Validator
from compiler.sql.catalog import Catalog
from compiler.temporal.instants import Instant
from compiler.types.graph import numeric_properties
from compiler.values.kinds import Json, Properties

READ_VOCABULARY = """
    SELECT (SELECT coalesce(json_agg(document ORDER BY url), '[]') FROM hashql.ontology),
           (SELECT coalesce(json_object_agg(id, types), '{}') FROM hashql.type_sets),
           (SELECT coalesce(json_object_agg(url, id::text), '{}') FROM hashql.property_keys),
           (SELECT coalesce(json_object_agg(url, microseconds::bigint), '{}') FROM hashql.ontology,
            LATERAL (SELECT extract(epoch FROM known_from) * 1000000 AS microseconds) AS since),
           (SELECT reltuples::bigint FROM pg_class WHERE oid = 'hashql.versions'::regclass)
"""


@dataclass(frozen=True)
class Vocabulary:
    ontology: Ontology = field(default_factory=Ontology)
    catalog: Catalog = field(default_factory=Catalog)
    known_from: Mapping[str, Instant] = field(default_factory=dict)
    size: int = 0
    """Roughly how many versions there are."""

    @classmethod
    def from_row(cls, row: tuple[Any, ...]) -> "Vocabulary":
        """From the one row of `READ_VOCABULARY`."""
        documents, type_sets, property_keys, known_from, size = row
        numbered = {int(number): tuple(urls) for number, urls in type_sets.items()}
        ontology = Ontology(map(read_schema, documents))
        catalog = Catalog(numbered, property_keys, numeric_properties(ontology))
        return cls(ontology, catalog, known_from, size)

    def type_titles(self, type_set: int) -> tuple[str, ...]:
        return tuple(map(self.ontology.title, self.catalog.type_sets[type_set]))

    @cached_property
    def validator(self) -> Validator:
        return Validator(self.ontology)

    @cached_property
    def label_keys(self) -> Mapping[int, str]:
        """For each type set that has a label property, that property's key."""
        types, keys = self.ontology.entity_types, self.catalog.property_keys
        return {
            number: keys[label]
            for number, urls in self.catalog.type_sets.items()
            for url in reversed(urls)
            if (label := types[url].label_property or "") in keys
        }

    def label(self, name: str, type_set: int, is_link: bool, labelling_value: object) -> str:
        """The label property; without one, a link's type or another entity's id."""
        if labelling_value is not None and not isinstance(labelling_value, dict | list):
            return str(labelling_value)
        return self.type_titles(type_set)[0] if is_link else name

    def properties(self, stored: Mapping[str, Json]) -> Properties:
        """A version's properties under their URLs."""
        by_url = {self._urls[key]: stored[key] for key in sorted(stored, key=int)}
        named = self.ontology.with_names(by_url)
        assert isinstance(named, Properties)
        return named

    @cached_property
    def _urls(self) -> Mapping[str, str]:
        return {key: url for url, key in self.catalog.property_keys.items()}
