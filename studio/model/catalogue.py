"""The ontology as its panel and its diagram show it. A type stands for all its versions."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from compiler.assist.descriptions import about_property
from compiler.assist.members import members
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import base_url, split_url
from compiler.types.graph import entity_of, type_names


class Detail(NamedTuple):
    name: str
    value: str
    about: str = ""
    url: str = ""
    """The base URL of a property."""


@dataclass(frozen=True)
class Entry:
    base: str
    name: str
    about: str
    is_link: bool
    parents: list[str]
    """Base URLs, as are the ends."""
    sources: list[str]
    targets: list[str]
    versions: list[int]
    properties: list[Detail]
    links: list[Detail]

    def mentions(self, text: str) -> bool:
        texts = (self.name, self.about, *(each.name for each in self.properties))
        return any(text.strip().casefold() in each.casefold() for each in texts)


def catalogue(ontology: Ontology) -> dict[str, Entry]:
    """By base URL, in the order of the names."""
    versions = defaultdict(list)
    for base, version in sorted(map(split_url, ontology.all_types)):
        versions[base].append(version)
    entries = (_entry(base, own, ontology) for base, own in versions.items())
    return {each.base: each for each in sorted(entries, key=lambda each: each.name)}


def _entry(base: str, versions: list[int], ontology: Ontology) -> Entry:
    url = ontology.newest[base]
    closed, joins = ontology.entity_types[url], ontology.joins.get(url, {})
    readable = members(entity_of(frozenset({url}), ontology))
    sources, targets = frozenset(joins), frozenset[str]().union(*joins.values())
    ends = (("from", sources), ("to", targets)) if joins else ()
    return Entry(
        base,
        ontology.type_name(url),
        closed.definition.description,
        closed.is_link,
        [base_url(each) for each in closed.definition.parents if each in ontology.all_types],
        _widest(sources, ontology),
        _widest(targets, ontology),
        versions,
        [
            Detail(name, str(type_), about_property(own, ontology), own)
            for name, (type_, own) in readable.items()
            if own
        ],
        [*(Detail(word, _either(urls, ontology)) for word, urls in ends), *_links(url, ontology)],
    )


def _links(url: str, ontology: Ontology) -> Iterator[Detail]:
    for link in sorted(ontology.link_types.intersection(ontology.newest.values())):
        joins, name = ontology.joins[link], ontology.type_name(link)
        if url in joins:
            yield Detail(f"{name} →", _either(joins[url], ontology))
        if sources := frozenset(source for source in joins if url in joins[source]):
            yield Detail(f"{name} ←", _either(sources, ontology))


def _either(urls: frozenset[str], ontology: Ontology) -> str:
    return " | ".join(type_names(urls, ontology))


def _widest(urls: frozenset[str], ontology: Ontology) -> list[str]:
    """None if it may be anything, which would fill the diagram with arrows."""
    names = type_names(urls, ontology)
    return sorted(
        {base_url(url) for url in urls if ontology.type_name(url) in names}
        if urls != ontology.all_types
        else ()
    )


def in_columns(entries: dict[str, Entry]) -> list[list[list[str]]]:
    """For each group of related types, its columns. Related types stand in columns side by side."""
    around: dict[str, set[str]] = {base: set() for base in entries}
    for base, entry in entries.items():
        for other in {*entry.parents, *entry.sources, *entry.targets} - {base}:
            around[base].add(other)
            around[other].add(base)
    groups, waiting = [], dict.fromkeys(entries)
    while waiting:
        # From its best-connected type, a group needs few columns, and so fits a panel.
        columns = _spread(max(waiting, key=lambda base: len(around[base])), around)
        groups.append(columns)
        waiting = {base: None for base in waiting if not any(base in each for each in columns)}
    return sorted(groups, key=lambda columns: -sum(map(len, columns)))


def _spread(start: str, around: dict[str, set[str]]) -> list[list[str]]:
    columns, seen = [[start]], {start}
    while new := {other for base in columns[-1] for other in around[base]} - seen:
        rows = {base: row for row, base in enumerate(columns[-1])}
        heights = {base: fmean(rows[each] for each in around[base] if each in rows) for base in new}
        columns.append(sorted(sorted(new), key=heights.__getitem__))
        seen |= new
    return columns
