"""The town: who owns and rents what, and how late the register hears of it."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from random import Random
from typing import NamedTuple

from register import Cells, Register, Stretch

FIRST_DAY, LAST_DAY = date(2012, 1, 1), date(2025, 1, 1)

GIVEN_NAMES = (
    "Anna Ben Clara David Elif Finn Greta Hannes Ida Jonas Katja Lars Mira Noah Olga Paul Rosa"
    " Samir Thea Umut Vera Wim Yara Zoë Jörg Lena Mehmet Nadia Oskar"
)
FAMILY_NAMES = (
    "Albers Brandt Çelik Dietz Engel Fuchs Graf Huber Ilić Jansen Krüger Lorenz Möller Nowak Otte"
    " Petrov Quast Roth Sommer Tran Ulrich Vogel Weiß"
)
OCCUPATIONS = ("nurse", "teacher", "student", "engineer", "baker", "driver", "retired", "musician")
COMPANIES = {
    "musterwohnen": ("Musterwohnen AG", 1962),
    "hafenbau": ("Hafenbau GmbH", 1988),
    "gartenstadt": ("Gartenstadt eG", 1921),
    "nordlicht": ("Nordlicht Immobilien", 2009),
}
PRIVATE_LANDLORDS = {"erika-mustermann": "Erika Mustermann", "otto-normal": "Otto Normal"}
STREETS = {
    "Altstadt": (("Musterstraße", "musterwohnen"), ("Marktgasse", "erika-mustermann")),
    "Hafen": (("Am Kai", "hafenbau"), ("Ankerweg", "musterwohnen")),
    "Gartenstadt": (("Lindenallee", "gartenstadt"), ("Rosenweg", "otto-normal")),
}
"""By district: each street, and who owns its houses at first."""
HOUSE_NUMBERS = (4, 12, 21)
SALES = (
    ("Ankerweg 21", date(2017, 4, 1), "hafenbau"),
    ("Marktgasse 4", date(2018, 10, 1), "musterwohnen"),
    ("Rosenweg 12", date(2019, 7, 1), "nordlicht"),
    ("Am Kai 12", date(2020, 3, 1), "nordlicht"),
    ("Lindenallee 4", date(2021, 1, 1), "musterwohnen"),
    ("Musterstraße 21", date(2021, 9, 1), "nordlicht"),
    ("Rosenweg 21", date(2023, 5, 1), "gartenstadt"),
)
LATE_SALE = ("Musterstraße 21", date(2023, 2, 14))
"""The register hears of this sale seventeen months after it."""


class Owner(NamedTuple):
    id: str
    since: date
    heard: date
    """When the register learnt of it."""


@dataclass
class House:
    id: str
    district: str
    flats: int
    rent: int
    owners: list[Owner]


class Town:
    def __init__(self) -> None:
        self.register = Register()
        self._random = Random(21)
        self._names = [(a, b) for a in GIVEN_NAMES.split() for b in FAMILY_NAMES.split()]
        self._names.sort(key=lambda _: self._random.random())
        self._tenancies = 0
        self._add_landlords()
        self._let(
            [self._add_house(*street, number) for street in _streets() for number in HOUSE_NUMBERS]
        )

    def _between(self, low: int, high: int) -> int:
        # Of Python's random functions, only `random` is promised to stay the same.
        return low + int(self._random.random() * (high - low + 1))

    def _some_days_after(self, day: date, low: int, high: int) -> date:
        return day + timedelta(self._between(low, high))

    def _add_landlords(self) -> None:
        for id_, (name, founded) in COMPANIES.items():
            company: Cells = {"id": id_, "type": "Company"}
            cells: Cells = {"name": name, "founded": founded}
            self.register.believe("companies", company, FIRST_DAY, [Stretch(None, None, cells)])
            if id_ == "hafenbau":
                renamed, new = date(2020, 1, 1), cells | {"name": "Elbquartier GmbH"}
                history = [Stretch(None, renamed, cells), Stretch(renamed, None, new)]
                self.register.believe("companies", company, date(2020, 6, 15), history)
        for id_, name in PRIVATE_LANDLORDS.items():
            cells = {"name": name, "birth_year": self._between(1945, 1960), "occupation": "retired"}
            person: Cells = {"id": id_, "type": "Person"}
            self.register.believe("people", person, FIRST_DAY, [Stretch(None, None, cells)])

    def _add_house(self, district: str, street: str, first_owner: str, number: int) -> House:
        address = f"{street} {number}"
        owners = [Owner(first_owner, FIRST_DAY, FIRST_DAY)]
        for sold, day, buyer in SALES:
            if sold == address:
                late = address == LATE_SALE[0]
                heard = LATE_SALE[1] if late else self._some_days_after(day, 30, 150)
                owners.append(Owner(buyer, day, heard))
        flats = 4 if address == "Musterstraße 12" else self._between(1, 3)
        house = House(_slug(address), district, flats, self._between(52, 98) * 10, owners)
        cells: Cells = {"address": address, "district": district, "flats": flats}
        cells["built"] = self._between(1895, 2005)
        identity: Cells = {"id": house.id, "type": "Property"}
        self.register.believe("properties", identity, FIRST_DAY, [Stretch(None, None, cells)])
        for owner, successor in pairwise([*owners, None]):
            assert owner
            link = _link(f"{owner.id}-owns-{house.id}", "Ownership", owner.id, house.id)
            price: Cells = {
                "price": self._between(30, 55) * 5000 * flats if owner.since > FIRST_DAY else None
            }
            self.register.believe(
                "ownerships", link, owner.heard, [Stretch(owner.since, None, price)]
            )
            if successor:
                history = [Stretch(owner.since, successor.since, price)]
                self.register.believe("ownerships", link, successor.heard, history)
        return house

    def _add_person(self, heard: date) -> str:
        name = " ".join(self._names.pop())
        cells: Cells = {"name": name, "birth_year": self._between(1950, 1994)}
        if self._between(1, 4) > 1:
            cells["occupation"] = OCCUPATIONS[self._between(0, len(OCCUPATIONS) - 1)]
        person: Cells = {"id": _slug(name), "type": "Person"}
        if self._between(1, 10) == 1:
            misspelt = cells | {"name": name[:-2] + name[-1] + name[-2]}
            self.register.believe("people", person, heard, [Stretch(None, None, misspelt)])
            heard = self._some_days_after(heard, 120, 300)
        self.register.believe("people", person, heard, [Stretch(None, None, cells)])
        return _slug(name)

    def _let(self, houses: list[House]) -> None:
        """Lets each flat again whenever it falls empty, often to someone who has just moved out."""
        vacancies = [
            (_months_after(FIRST_DAY, self._between(0, 20)), house)
            for house in houses
            for _ in range(house.flats)
        ]
        leaving: list[tuple[date, House, str]] = []
        while vacancies:
            vacancies.sort(key=lambda vacancy: vacancy[0])
            start, house = vacancies.pop(0)
            heard = self._some_days_after(start, 3, 40)
            movers = [
                mover
                for mover in leaving
                if timedelta(0) <= start - mover[0] < timedelta(250)
                and mover[1] is not house
                and mover[1].district == house.district
            ]
            if movers:
                leaving.remove(movers[0])
            tenant = movers[0][2] if movers else self._add_person(heard)
            end = _months_after(start, self._between(26, 96))
            self._add_stay(tenant, house, start, end if end < LAST_DAY else None, heard)
            if end < LAST_DAY:
                leaving.append((end, house, tenant))
                if (next_start := _months_after(end, self._between(0, 7))) < LAST_DAY:
                    vacancies.append((next_start, house))

    def _add_stay(
        self, tenant: str, house: House, start: date, end: date | None, heard: date
    ) -> None:
        """A stay is one tenancy for each owner that the house has during it."""
        rent = house.rent + 15 * (start.year - FIRST_DAY.year)
        for owner, successor in pairwise([*house.owners, None]):
            assert owner
            since = max(start, owner.since)
            if (end and end <= since) or (successor and successor.since <= since):
                continue
            ending = None
            if successor and (not end or successor.since < end):
                ending = (successor.since, successor.heard)
            elif end:
                late = self._between(1, 5) == 1
                ending = (end, self._some_days_after(end, *((200, 330) if late else (2, 30))))
            self._add_tenancy(tenant, owner.id, house, since, max(heard, owner.heard), ending, rent)
            rent += 60

    def _add_tenancy(
        self,
        tenant: str,
        landlord: str,
        house: House,
        start: date,
        heard: date,
        ending: tuple[date, date] | None,
        rent: int,
    ) -> None:
        """`ending` is the day that it ends, and the day that the register hears of that."""
        self._tenancies += 1
        tenancy = _link(f"tenancy-{self._tenancies}", "Tenancy", tenant, landlord)
        occupancy = _link(f"occupancy-{self._tenancies}", "Occupancy", str(tenancy["id"]), house.id)
        mistyped = self._between(1, 8) == 1
        corrected = self._some_days_after(heard, 150, 320) if mistyped else heard
        rise = _months_after(start, 36)
        rises = rise < (ending[0] if ending else LAST_DAY)
        days = {heard, corrected, *([ending[1]] if ending else []), *([rise] if rises else [])}
        for day in sorted(day for day in days if day >= heard):
            end = ending[0] if ending and day >= ending[1] else None
            first: Cells = {"rent": rent if day >= corrected else rent * 10}
            history = [Stretch(start, end, first)]
            if rises and day >= rise:
                history = [Stretch(start, rise, first), Stretch(rise, end, {"rent": rent + 45})]
            self.register.believe("tenancies", tenancy, day, history)
            self.register.believe("occupancies", occupancy, day, [Stretch(start, end, {})])


def _streets() -> list[tuple[str, str, str]]:
    return [(district, *street) for district, streets in STREETS.items() for street in streets]


def _link(id_: str, type_: str, source: str, target: str) -> Cells:
    return {"id": id_, "type": type_, "source": source, "target": target}


def _slug(text: str) -> str:
    return text.lower().replace(" ", "-")


def _months_after(day: date, months: int) -> date:
    years, month = divmod(day.month - 1 + months, 12)
    return date(day.year + years, month + 1, 1)
