"""Random graphs, and what they hold at one instant, in plain Python.

This, `expressions` and `questions` share no code with the compiler or the engine.
A time is a year.
"""

import csv
import io
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from tests.support.ontologies import entity_type, link_type, property_type, to

YEARS = range(2001, 2008)
BEFORE, AFTER = 1000, 3000
_SLOTS = ("Size!", "Word", "Flag", "Mixed")
ONTOLOGY = [
    property_type("Size", "Number"),
    property_type("Word", "Text"),
    property_type("Flag", "Boolean"),
    property_type("Mixed", "Text", "Number"),
    entity_type("Thing", *_SLOTS, links={"Tie": to()}),
    entity_type("Gadget", parents=["Thing"]),
    link_type("Tie", *_SLOTS, links={"Tie": to()}),
    link_type("Knot", parents=["Tie"]),
]
SUBTYPES = {
    "Thing": {"Thing", "Gadget"},
    "Gadget": {"Gadget"},
    "Tie": {"Tie", "Knot"},
    "Knot": {"Knot"},
}
NUMBERS = ["0", "1", "1.0", "2.5", "-3", "708663653625634816", "708663653625634817"]
WORDS = ["a", "B", "é", "\uff5e", "😀", "o'%s"]


@dataclass
class Version:
    id: str
    type: str
    ends: tuple
    cells: dict
    decision: tuple
    transaction: tuple

    def value(self, name):
        cell = self.cells[name]
        if name == "flag":
            return {"true": True, "false": False, "": None}[cell]
        return Fraction(cell) if cell in NUMBERS else cell or None

    def as_json(self):
        ends = dict(zip(("source", "target"), self.ends, strict=True)) if self.ends[0] else {}
        properties = {name: self.value(name) for name, cell in self.cells.items() if cell}
        return {"id": self.id, "types": [self.type], **ends, "properties": properties}


def random_graph(random):
    """It has loops, parallel links, links to links, gaps, touching versions and unbounded ends."""

    def pieces(first):
        bounds = [first, *sorted(random.sample(YEARS[1:], random.randrange(3))), AFTER]
        return [piece for piece in pairwise(bounds) if random.random() < 0.9] or [(first, AFTER)]

    nodes, links = [f"n{n}" for n in range(4)], [f"l{n}" for n in range(8)]
    versions = []
    for id_ in nodes + links:
        ends = tuple(random.choices(nodes * 5 + links, k=2)) if id_ in links else ("", "")
        cells = {}
        for transaction in pieces(YEARS[0]):
            for decision in pieces(BEFORE):
                if not cells or random.random() < 0.6:
                    cells = {
                        "size": random.choice(NUMBERS),
                        "word": random.choice(["", *WORDS]),
                        "flag": random.choice(["", "true", "false"]),
                        "mixed": random.choice(["", "a", "1"]),
                    }
                type_ = random.choice(["Tie", "Knot"] if id_ in links else ["Thing", "Gadget"])
                versions.append(Version(id_, type_, ends, cells, decision, transaction))
    return versions


def as_csv(versions):
    times = [f"{axis}_{end}" for axis in ("decision", "transaction") for end in ("from", "to")]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["id", "type", "source", "target", *versions[0].cells, *times])
    for each in versions:
        years = [year if year in YEARS else "" for year in (*each.decision, *each.transaction)]
        writer.writerow([each.id, each.type, *each.ends, *each.cells.values(), *years])
    return text.getvalue()


class World(dict):
    """The versions that hold at a moment, by id, in the order in which they were stored."""

    def __init__(self, versions, moment, variable=None, years=()):
        super().__init__(
            (each.id, each)
            for each in versions
            if all(
                getattr(each, axis)[0] <= year < getattr(each, axis)[1]
                for axis, year in moment.items()
            )
        )
        self._versions, self._moment, self._variable, self._years = (
            versions,
            moment,
            variable,
            years,
        )

    def at(self, axis, year):
        variable = None if axis == self._variable else self._variable
        return World(self._versions, {**self._moment, axis: year}, variable, self._years)

    def throughout(self):
        if not self._variable:
            return [self]
        moments = ({**self._moment, self._variable: year} for year in self._years)
        return [World(self._versions, each, self._variable, self._years) for each in moments]

    def has(self, id_, type_=None):
        return id_ in self and (type_ is None or self[id_].type in SUBTYPES[type_])

    def links(self, type_=None):
        """Those whose ends exist."""
        whole = (each for each in self.values() if all(end in self for end in each.ends))
        return [each for each in whole if self.has(each.id, type_)]

    def ways(self, start, type_, least, most, forward=True):
        """For each end, the first of the shortest ways to it."""
        found, level = {}, {start: []}
        for length in range((least + len(self) if most is None else most) + 1):
            if length >= least:
                found = level | found
            before, level = level, {}
            for end, way in before.items():
                for link in self.links(type_):
                    near, far = link.ends[:: 1 if forward else -1]
                    if near == end:
                        level.setdefault(far, [*way, link])
        return found


def world_at(versions, **moment):
    return World(versions, moment)


def tagged(value):
    """Comparable and hashable, with `true` kept apart from 1."""
    if isinstance(value, Version):
        return tagged(value.as_json())
    if isinstance(value, dict):
        return frozenset((name, tagged(member)) for name, member in value.items())
    if isinstance(value, list):
        return tuple(map(tagged, value))
    is_plain = value is None or isinstance(value, bool | str)
    return repr(value) if is_plain else Fraction(value)
