"""A seeded register of people, companies and sites, as CSV files with their ontology.

A name ends in a rank: `Company 1` draws the most links, and `City 1` the most people. A small
island with names such as `Island Person 1` is the same at every scale, with no link to the rest.
"""

import csv
import json
import random
from collections import defaultdict
from datetime import date, timedelta
from functools import cache
from itertools import accumulate, pairwise

from tests.support.ontologies import entity_type, link_type, property_type, to

SEED = 1
TEXTS = ("name", "city", "sector", "country")
NUMBERS = ("income", "revenue", "salary", "closeness", "volume", "share")
PROPERTIES = {
    "Person": ("name", "city", "income"),
    "Company": ("name", "sector", "revenue"),
    "Site": ("name", "country"),
    "Knows": ("closeness",),
    "Employment": ("salary",),
    "Posting": (),
    "Supplies": ("volume",),
    "Owns": ("share",),
}
ENDS = {
    "Knows": ("Person", "Person"),
    "Employment": ("Person", "Company"),
    "Posting": ("Employment", "Site"),
    "Supplies": ("Company", "Company"),
    "Owns": ("Company", "Company"),
}
_ENTITIES_IN_A_MILLION = {
    "Person": 50_000,
    "Company": 10_000,
    "Site": 1_000,
    "Knows": 200_000,
    "Employment": 90_000,
    "Supplies": 40_000,
    "Owns": 14_000,
}
_ISLAND_SCALE = 0.002
_CORRECTED_SHARE = 0.1
_FIRST_DAY, _DAYS = date(2000, 1, 1), 25 * 365
_OPEN = _DAYS + 1000
"""The end of what still holds."""
_COLUMNS = ("id", "source", "target")
_TIMES = ("decision_from", "decision_to", "transaction_from", "transaction_to")


def write_register(folder, scale):
    """At scale 1 there are a million versions."""
    folder.mkdir(parents=True)
    (folder / "ontology.json").write_text(json.dumps(_ontology()), encoding="utf-8")
    parts = (_Register("", scale).rows, _Register("Island ", _ISLAND_SCALE).rows)
    for kind, properties in PROPERTIES.items():
        with (folder / f"{kind.lower()}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow([*_COLUMNS, *_TIMES, *properties])
            for part in parts:
                writer.writerows(part[kind])


def _ontology():
    documents = [property_type(name.title(), "Text") for name in TEXTS]
    documents += [property_type(name.title(), "Number") for name in NUMBERS]
    for kind, properties in PROPERTIES.items():
        slots = [f"{name.title()}!" for name in properties]
        links = {link: to(target) for link, (source, target) in ENDS.items() if source == kind}
        if kind in ENDS:
            documents.append(link_type(kind, *slots, links=links))
        else:
            documents.append(entity_type(kind, *slots, links=links, label="Name"))
    return documents


@cache
def _date(day):
    return "" if day == _OPEN else (_FIRST_DAY + timedelta(day)).isoformat()


@cache
def _zipf_weights(count, exponent):
    return list(accumulate(rank**-exponent for rank in range(1, count + 1)))


class _Register:
    def __init__(self, prefix, scale):
        self._prefix, self._random = prefix, random.Random(f"{prefix}{SEED}")
        self._counts = {
            kind: max(2, round(count * scale)) for kind, count in _ENTITIES_IN_A_MILLION.items()
        }
        self._lives = {}
        self.rows = defaultdict(list)
        self._add_nodes()
        self._add_acquaintances()
        self._add_employments()
        self._add_trade()

    def _add_nodes(self):
        chance = self._random
        for name, life in self._nodes("Person"):
            self._add("Person", name, None, life, 3.5, self._person(name))
        for name, life in self._nodes("Company"):
            self._add("Company", name, None, life, 6, self._company(name))
        for name, life in self._nodes("Site"):
            self._add("Site", name, None, life, 1, [(name, f"Country {chance.randint(1, 30)}")] * 2)

    def _nodes(self, kind):
        """In no order of rank. The hubs are old and still there, as hubs tend to be."""
        chance, count = self._random, self._counts[kind]
        for rank in chance.sample(range(1, count + 1), count):
            is_hub = rank <= max(10, count // 100)
            start = chance.randrange(365) if is_hub else int(_DAYS * 0.8 * chance.random() ** 2)
            ends = not is_hub and chance.random() < 0.2
            yield self._name(kind, rank), (start, self._day(start + 1, _OPEN) if ends else _OPEN)

    def _person(self, name):
        city = None
        for income in self._drifting(40_000, 0.5):
            if city is None or self._random.random() < 0.3:
                city = f"{self._prefix}City {self._rank(300, 0.8)}"
            yield name, city, income

    def _company(self, name):
        sector = None
        for revenue in self._drifting(500_000, 1.3):
            if sector is None or self._random.random() < 0.05:
                sector = f"Sector {self._rank(20, 0.7)}"
            yield name, sector, revenue

    def _add_acquaintances(self):
        for ends in self._pairs("Knows", 0.5, 0.7):
            self._add_link("Knows", ends, 0.3, 1.2, self._numbers(10))

    def _add_employments(self):
        for ends in self._pairs("Employment", 0.1, 0.9):
            salaries = zip(self._drifting(35_000, 0.4))
            employment = self._add_link("Employment", ends, 0.6, 2.5, salaries)
            for site in sorted({self._popular("Site", 0.8) for _ in range(self._about(1.2))}):
                self._add_link("Posting", (employment, site), 0.2, 1, None)

    def _add_trade(self):
        for ends in self._pairs("Supplies", 0.3, 0.8):
            self._add_link("Supplies", ends, 0.5, 2.5, zip(self._drifting(20_000, 1)))
        for ends in self._pairs("Owns", 0.9, 0):
            self._add_link("Owns", ends, 0.3, 1.5, self._numbers(100))

    def _pairs(self, kind, source_exponent, target_exponent):
        """No pair comes twice, since Raphtory would merge the two links."""
        (source, target), pairs = ENDS[kind], {}
        while len(pairs) < self._counts[kind]:
            pair = self._popular(source, source_exponent), self._popular(target, target_exponent)
            if pair[0] != pair[1]:
                pairs[pair] = None
        return pairs

    def _add_link(self, kind, ends, ending_share, versions, contents):
        """A link may outlive an end, so a query that does not look at the ends goes wrong."""
        start = self._day(max(self._lives[end][0] for end in ends), _OPEN, early=True)
        ends_by_now = self._random.random() < ending_share
        life = start, self._day(start + 1, _OPEN) if ends_by_now else _OPEN
        name = f"{self._prefix}{kind} {len(self._lives)}"
        self._add(kind, name, ends, life, versions, contents)
        return name

    def _add(self, kind, name, ends, life, versions, contents):
        chance, contents = self._random, iter(contents or [(), ()])
        self._lives[name] = start, end = life
        changes = {self._day(start, end) for _ in range(self._about(versions) - 1)}
        for since, until in pairwise(sorted({start, *changes, end})):
            head = (name, *(ends or ("", "")), _date(since), _date(until))
            recorded = since + chance.randrange(30)
            if chance.random() < _CORRECTED_SHARE:
                corrected = recorded + chance.randrange(1, 300)
                self.rows[kind].append((*head, _date(recorded), _date(corrected), *next(contents)))
                recorded = corrected
            self.rows[kind].append((*head, _date(recorded), "", *next(contents)))

    def _day(self, start, end, early=False):
        share = self._random.random() ** (2 if early else 1)
        return start + int(max(0, min(end, _DAYS) - start) * share)

    def _about(self, mean):
        """A count of at least 1, from the geometric distribution."""
        count = 1
        while self._random.random() > 1 / mean:
            count += 1
        return count

    def _drifting(self, median, spread):
        amount = median * self._random.lognormvariate(0, spread)
        while True:
            yield min(round(amount), 2**31 - 1)
            amount *= self._random.lognormvariate(0.03, 0.15)

    def _numbers(self, most):
        while True:
            yield (self._random.randint(1, most),)

    def _rank(self, count, exponent):
        weights = _zipf_weights(count, exponent)
        return self._random.choices(range(1, count + 1), cum_weights=weights)[0]

    def _popular(self, kind, exponent):
        return self._name(kind, self._rank(self._counts[kind], exponent))

    def _name(self, kind, rank):
        return f"{self._prefix}{kind} {rank}"
