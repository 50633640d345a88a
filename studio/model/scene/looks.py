"""The colour, shape and size of each version."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from functools import cached_property
from itertools import compress
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from compiler.values.display import display
from compiler.values.json import load_json
from compiler.values.kinds import Json
from studio.engine.spans import Integers
from studio.engine.subgraph import NONE, Subgraph
from studio.engine.threads import CheckIn
from studio.model.theme import Theme
from studio.store.vocabulary import Vocabulary

DEGREE = "degree"
"""In place of a property's URL: the number of an entity's links."""
_MOST_VALUES, _RAMP_STEPS = 8, 5
_SMALLEST, _LARGEST, _SIZE_STEPS = 0.7, 2.4, 12


class Shape(IntEnum):
    DISC = 0
    UP = 1
    DOWN = 2
    DIAMOND = 3


@dataclass(frozen=True, slots=True)
class Kind:
    """An entry of the legend."""

    title: str
    palette: Literal["entities", "links", "ramp", "changes", "faint"]
    place: int = 0
    shape: Shape = Shape.DISC

    def colour(self, theme: Theme) -> str:
        if self.palette == "faint":
            return theme.faint
        colours: Sequence[str] = getattr(theme, self.palette)
        return colours[self.place % len(colours)]


@dataclass(frozen=True, slots=True)
class Style:
    """Each is a property's base URL, or `DEGREE`."""

    colour_by: str | None = None
    size_by: str | None = None


@dataclass(frozen=True, eq=False)
class Looks:
    """An array has one more element than there are versions, for the version `NONE`."""

    kinds: Sequence[Kind]
    types: Integers
    colours: Integers
    """Both are places among the kinds."""
    sizes: NDArray[np.float64] | None = None
    style: Style = field(default_factory=Style)

    @cached_property
    def in_use(self) -> list[Kind]:
        return list(compress(self.kinds, np.bincount(self.colours[:-1])))


def looks_of(graph: Subgraph, style: Style, check_in: CheckIn) -> Looks:
    type_sets, type_of_version = np.unique(graph.type_sets, return_inverse=True)
    every_kind = _type_kinds(graph.vocabulary)
    own = [every_kind[type_set] for type_set in type_sets.tolist()]
    kinds = sorted(set(own), key=lambda kind: (kind.palette, kind.title))
    types = np.append(np.array([*map(kinds.index, own)], np.int64)[type_of_version], NONE)
    colours, sizes = types, None
    if style.colour_by:
        more, places = _value_kinds(_values(graph, style.colour_by, check_in))
        # A link without the property keeps its type's colour.
        keeps = graph.is_link[graph.versions.owner] & (places == len(more) - 1)
        colours = np.append(np.where(keeps, types[:-1], places + len(kinds)), NONE)
        kinds += more
    if style.size_by:
        sizes = _sizes(_values(graph, style.size_by, check_in))
    return Looks(kinds, types, colours, sizes, style)


def choices(graph: Subgraph, numeric: bool) -> dict[str, str]:
    """The titles of what a subgraph can be styled by."""
    ontology, catalog = graph.vocabulary.ontology, graph.vocabulary.catalog
    urls = {
        url
        for each in np.flatnonzero(np.bincount(graph.type_sets)).tolist()
        for url in catalog.type_sets[each]
    }
    types = [ontology.entity_types[url] for url in urls]
    validator = graph.vocabulary.validator
    titles = {
        key: ontology.property_names[key]
        for closed in types
        for key, slot in closed.slots.items()
        if key in catalog.property_keys and (not numeric or "number" in validator.json_kinds(slot))
    }
    return {DEGREE: "number of links", **dict(sorted(titles.items(), key=lambda each: each[::-1]))}


def _type_kinds(vocabulary: Vocabulary) -> dict[int, Kind]:
    """By type set. Colours go by all the types in the store, so they hold for every result."""
    link_types = vocabulary.ontology.link_types
    described = {
        number: (", ".join(vocabulary.type_titles(number)), not link_types.isdisjoint(urls))
        for number, urls in vocabulary.catalog.type_sets.items()
    }
    titles = {
        side: sorted({title for title, is_link in described.values() if is_link == side})
        for side in (False, True)
    }
    return {
        number: Kind(title, "links" if is_link else "entities", titles[is_link].index(title))
        for number, (title, is_link) in described.items()
    }


def _values(graph: Subgraph, url: str, check_in: CheckIn) -> list[Json]:
    if url == DEGREE:
        owners = graph.versions.owner
        pairs = zip(graph.degrees[owners].tolist(), graph.is_link[owners].tolist(), strict=True)
        return [None if is_link else degree for degree, is_link in pairs]
    key, values = graph.vocabulary.catalog.property_keys.get(url, ""), []
    for text in graph.stored_properties:
        check_in()
        stored = load_json(text)
        assert isinstance(stored, dict)
        values.append(stored.get(key))
    return values


def _number(value: Json) -> int | Decimal | None:
    return value if isinstance(value, int | Decimal) and not isinstance(value, bool) else None


def _value_kinds(values: Sequence[Json]) -> tuple[list[Kind], Integers]:
    """The last kind is for no value."""
    given = [value for value in values if value is not None]
    numbers = sorted({number for value in given if (number := _number(value)) is not None})
    if numbers and all(_number(value) is not None for value in given):
        steps = min(_RAMP_STEPS, len(numbers))
        cuts = [len(numbers) * step // steps for step in range(steps + 1)]
        bands = [numbers[cuts[step] : cuts[step + 1]] for step in range(steps)]
        kinds = [
            Kind(
                " to ".join(dict.fromkeys(map(display, (band[0], band[-1])))),
                "ramp",
                step * (_RAMP_STEPS - 1) // max(steps - 1, 1),
            )
            for step, band in enumerate(bands)
        ]
        band_of = {number: step for step, band in enumerate(bands) for number in band}
        places = [steps if (n := _number(value)) is None else band_of[n] for value in values]
    else:
        texts = [None if value is None else display(value) for value in values]
        common = Counter(text for text in texts if text is not None).most_common(_MOST_VALUES)
        titles = sorted(text for text, _ in common)
        kinds = [Kind(title, "entities", place) for place, title in enumerate(titles)]
        kinds.append(Kind("Other values", "faint"))
        known = {title: place for place, title in enumerate(titles)}
        places = [len(kinds) if text is None else known.get(text, len(titles)) for text in texts]
    return [*kinds, Kind("No value", "faint")], np.array(places, np.int64)


def _sizes(values: Sequence[Json]) -> NDArray[np.float64]:
    """The area grows with the value."""
    exact = (_number(value) for value in values)
    numbers = np.array([np.nan if each is None else float(Decimal(each)) for each in exact])
    numbers = np.append(np.clip(numbers, -1e300, 1e300), np.nan)
    if np.isnan(numbers).all():
        return np.ones(len(numbers))
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    share = np.nan_to_num(np.sqrt((numbers - low) / ((high - low) or 1)))
    return np.asarray(
        np.linspace(_SMALLEST, _LARGEST, _SIZE_STEPS + 1).take(
            np.round(share * _SIZE_STEPS).astype(int)
        )
    )
