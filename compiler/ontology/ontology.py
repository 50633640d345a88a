"""A consistent set of types, and the questions that queries and imports ask of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, reduce

from compiler.ontology import contradictions
from compiler.ontology.builtin import BUILTIN_SCHEMAS, LINK
from compiler.ontology.inheritance import ClosedType, LinkRule, ancestry, close
from compiler.ontology.names import pascal_case, snake_case
from compiler.ontology.references import check_references
from compiler.ontology.schemas import (
    DataType,
    EntityType,
    OntologyError,
    PropertyType,
    Schema,
    base_url,
    split_url,
)
from compiler.values.equality import equal
from compiler.values.kinds import Json, Properties

_JSON_KINDS = frozenset({"string", "number", "boolean", "null", "array", "object"})


class Ontology:
    """Immutable. Building one raises `OntologyError` unless its types fit together."""

    def __init__(self, schemas: Iterable[Schema] = ()) -> None:
        builtin = {schema.url: schema for schema in BUILTIN_SCHEMAS}
        self.schemas = {schema.url: schema for schema in schemas if schema.url not in builtin}
        definitions = {
            url: schema.definition
            for url, schema in sorted(
                (builtin | self.schemas).items(), key=lambda item: split_url(item[0])[1]
            )
        }
        check_references(definitions)
        self.data_types = {u: d for u, d in definitions.items() if isinstance(d, DataType)}
        self.property_types = {u: d for u, d in definitions.items() if isinstance(d, PropertyType)}
        written = {u: d for u, d in definitions.items() if isinstance(d, EntityType)}
        self.entity_types = {url: close(url, written) for url in written}
        self._json_kinds = {url: self._inherited_kinds(url) for url in self.data_types}
        self._titles = {base_url(url): written.title for url, written in definitions.items()}
        self._versions: dict[str, list[str]] = {}
        for url in definitions:
            self._versions.setdefault(base_url(url), []).append(url)
        self._check_link_keys()

    def extended(self, schemas: Iterable[Schema]) -> "Ontology":
        """This ontology and more. A known type may be given again, but not changed."""
        merged = dict(self.schemas)
        for schema in schemas:
            if not equal(merged.setdefault(schema.url, schema).document, schema.document):
                raise OntologyError(
                    f"`{schema.url}` is already defined differently; give the change a new version",
                    schema.url,
                )
        wider = Ontology(merged.values())
        for url, schema in wider.schemas.items():
            if url not in self.schemas and (cause := next(wider._contradictions(url), None)):
                raise OntologyError(f"`{schema.definition.title}`: {cause}", url)
        return wider

    def _contradictions(self, url: str) -> Iterator[str]:
        if url in self.data_types:
            return contradictions.in_data_type(self.data_type_family(url))
        if url in self.property_types:
            return contradictions.in_property_type(self.property_types[url])
        return contradictions.in_entity_type(self.entity_types[url])

    def versions(self, base: str) -> Sequence[str]:
        """The URLs of a type of any kind, oldest first."""
        return self._versions.get(base, ())

    # Entity types

    def title(self, url: str) -> str:
        return self.entity_types[url].definition.title

    def type_name(self, url: str) -> str:
        """How a query names this entity type: by its title, or its URL if the title is shared."""
        base = base_url(url)
        name = pascal_case(self._titles[base])
        return name if len(self.bases_by_name[name]) == 1 else f"`{base}`"

    @cached_property
    def bases_by_name(self) -> Mapping[str, list[str]]:
        """The base URLs of the entity types with each name, as their newest version is titled."""
        bases = defaultdict(list)
        for base in self.newest:
            bases[pascal_case(self._titles[base])].append(base)
        return dict(bases)

    @cached_property
    def newest(self) -> Mapping[str, str]:
        """The newest version of each entity type, by base URL."""
        return {base_url(url): url for url in self.entity_types}

    def subtypes(self, url: str) -> frozenset[str]:
        """Types that an entity matching `url` can have. A base URL stands for every version."""
        if url not in self.entity_types:
            return self._heirs.get(url, frozenset())
        written = {key: closed.definition for key, closed in self.entity_types.items()}
        return frozenset(key for key in written if url in ancestry(key, written)) - {LINK}

    @cached_property
    def _heirs(self) -> Mapping[str, frozenset[str]]:
        heirs = defaultdict(set)
        for url in self.all_types:
            for base in self.entity_types[url].lineage:
                heirs[base].add(url)
        return {base: frozenset(urls) for base, urls in heirs.items()}

    @cached_property
    def all_types(self) -> frozenset[str]:
        return frozenset(self.entity_types) - {LINK}

    @cached_property
    def link_types(self) -> frozenset[str]:
        return self.subtypes(LINK)

    # Links

    @cached_property
    def joins(self) -> Mapping[str, Mapping[str, frozenset[str]]]:
        """For each link type and each type that it may leave, the types that it may reach.

        An entity may also have the links that later versions of its type allow, so that a new link
        type can join the entities that there are.
        """
        return {link: self._joins_of(self.entity_types[link]) for link in self.link_types}

    def _joins_of(self, link: ClosedType) -> dict[str, frozenset[str]]:
        reached: dict[str, frozenset[str]] = defaultdict(frozenset)
        joins = {}
        for url, source in reversed(self.entity_types.items()):
            reached[source.lineage[0]] |= self._targets(source, link)
            joins[url] = reached[source.lineage[0]]
        return {url: targets for url, targets in reversed(joins.items()) if targets}

    def link_limits(self, url: str) -> dict[str, LinkRule]:
        """The rules that limit how many links an entity has, by the link type's base URL.

        As with `joins`, the most lenient of its own and the later versions counts.
        """
        versions = [each for each in self.versions(base_url(url)) if each in self.entity_types]
        family = [self.entity_types[each] for each in versions[versions.index(url) :]]
        limits = {}
        for base in dict.fromkeys(base for closed in family for base in closed.links):
            rule = reduce(LinkRule.loosened, (self._limit(closed, base) for closed in family))
            if rule.min_count or rule.max_count is not None:
                limits[base] = rule
        return limits

    def _limit(self, source: ClosedType, base: str) -> LinkRule:
        if base in source.links:
            return source.links[base]
        links = (self.entity_types[link] for link in self.subtypes(base))
        is_allowed = any(self._targets(source, link) for link in links)
        return LinkRule(max_count=None if is_allowed else 0)

    def _targets(self, source: ClosedType, link: ClosedType) -> frozenset[str]:
        rules = [source.links[base] for base in link.lineage if base in source.links]
        if not rules:
            joins = link.definition.joins
            return self._of_any(base_url(to) for by, to in joins if base_url(by) in source.lineage)
        # The rule for the nearest type of the link applies.
        return self.all_types.intersection(*map(self._of_any, rules[0].destinations))

    def _of_any(self, bases: Iterable[str]) -> frozenset[str]:
        return frozenset().union(*map(self.subtypes, bases))

    def _check_link_keys(self) -> None:
        for url, closed in self.entity_types.items():
            for link in closed.definition.links:
                if not self.entity_types[link].is_link:
                    raise OntologyError(
                        f"`{self.title(url)}` lists `{self.title(link)}` under `links`,"
                        " but that type does not inherit from Link",
                        url,
                    )

    # Properties

    def property_title(self, base: str) -> str:
        return self._titles[base]

    @cached_property
    def property_names(self) -> Mapping[str, str]:
        """The snake_case name of each property type, by base URL."""
        bases = map(base_url, self.property_types)
        return {base: snake_case(self._titles[base]) for base in bases}

    def properties_called(self, name: str) -> tuple[str, ...]:
        """The base URLs that a name or a URL in a query may stand for."""
        if name in self.property_types:
            return (base_url(name),)
        return self._properties_by_name.get(name, ())

    @cached_property
    def _properties_by_name(self) -> Mapping[str, tuple[str, ...]]:
        found: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for url, name in self.property_names.items():
            found[url] += (url,)
            found[name] += (url,)
        return dict(found)

    def with_names(self, value: Json) -> Json:
        """A stored value whose objects can show names in place of their URL keys."""
        if isinstance(value, list):
            return [self.with_names(member) for member in value]
        if not isinstance(value, dict):
            return value
        members = ((key, self.with_names(member)) for key, member in value.items())
        return Properties(members, self.property_names)

    # Data types

    def json_kinds(self, url: str) -> frozenset[str]:
        """The kinds of JSON value that a data type admits."""
        return self._json_kinds[url]

    def data_type_family(self, url: str) -> list[DataType]:
        """The data type and its ancestors, nearest first."""
        return [self.data_types[member] for member in ancestry(url, self.data_types)]

    def _inherited_kinds(self, url: str) -> frozenset[str]:
        family = self.data_type_family(url)
        kinds = _JSON_KINDS.intersection(*(_own_kinds(member.constraints) for member in family))
        if not kinds:
            raise OntologyError(f"no value can be of the type `{self.data_types[url].title}`", url)
        return kinds


def _own_kinds(constraints: object) -> frozenset[str]:
    match constraints:
        case {"type": str(kind)}:
            return frozenset({"number" if kind == "integer" else kind})
        case {"anyOf": list(choices)}:
            return frozenset().union(*map(_own_kinds, choices))
    return _JSON_KINDS
