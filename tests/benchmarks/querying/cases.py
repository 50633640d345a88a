"""Each question in HashQL, and as the SQL that a `statements.Writer` writes for it."""

from collections.abc import Callable
from dataclasses import dataclass

from tests.benchmarks.querying.layouts import Step

INSTANT = "2018-06-15 12:00"


@dataclass(frozen=True)
class Question:
    name: str
    text: str
    sql: Callable
    is_ordered: bool = False


@dataclass(frozen=True)
class Case:
    question: Question
    instant: str | None
    """None for all of decision time."""

    @property
    def name(self):
        return f"{self.question.name}/{'instant' if self.instant else 'history'}"


QUESTIONS = (
    Question(
        "lookup",
        'match (p: Person) where p.name == "Person 7" return (p.city, p.income)',
        lambda sql: sql.rows(
            "p.city, p.income", p=Step("Person", "city income", equal={"name": "Person 7"})
        ),
    ),
    Question(
        "range_filter",
        """match (p: Person) where p.income >= 90000 && p.income <= 95000
        return (p.name, p.income)""",
        lambda sql: sql.rows(
            "p.name, p.income", p=Step("Person", "name income", between={"income": (90000, 95000)})
        ),
    ),
    Question(
        "one_hop",
        """match (p: Person) -[e: Employment]-> (c: Company) where c.name == "Company 3"
        return (p.name, e.salary)""",
        lambda sql: sql.rows(
            "p.name, e.salary",
            c=Step("Company", equal={"name": "Company 3"}),
            e=Step("Employment", "salary", target="c.id"),
            p=Step("Person", "name", id="e.far"),
        ),
    ),
    Question(
        "two_hops",
        """match (a: Person) -[:Knows]-> (b: Person) -[:Employment]-> (c: Company)
        where a.city == "City 25" return (a.name, b.name, c.name)""",
        lambda sql: sql.rows(
            "a.name, b.name, c.name",
            a=Step("Person", "name", equal={"city": "City 25"}),
            k=Step("Knows", source="a.id"),
            b=Step("Person", "name", id="k.far"),
            e=Step("Employment", source="b.id"),
            c=Step("Company", "name", id="e.far"),
        ),
    ),
    Question(
        "three_hops",
        """match (a: Company) <-[:Supplies]- (b: Company) <-[:Supplies]- (c: Company)
            <-[:Supplies]- (d: Company)
        where a.name == "Company 8" return (b.name, c.name, d.name)""",
        lambda sql: sql.rows(
            "b.name, c.name, d.name",
            a=Step("Company", equal={"name": "Company 8"}),
            ab=Step("Supplies", target="a.id"),
            b=Step("Company", "name", id="ab.far"),
            bc=Step("Supplies", target="b.id"),
            c=Step("Company", "name", id="bc.far"),
            cd=Step("Supplies", target="c.id"),
            d=Step("Company", "name", id="cd.far"),
        ),
    ),
    Question(
        "t_junction",
        """match (p: Person) -[e: Employment]-> (c: Company), (e) -[:Posting]-> (s: Site)
        where s.name == "Site 10" return (p.name, c.name)""",
        lambda sql: sql.rows(
            "p.name, c.name",
            s=Step("Site", equal={"name": "Site 10"}),
            posting=Step("Posting", target="s.id"),
            e=Step("Employment", id="posting.far", with_ends=True),
            p=Step("Person", "name", id="e.source"),
            c=Step("Company", "name", id="e.target"),
        ),
    ),
    Question(
        "negation",
        """match (p: Person)
        where p.city == "City 2" && !exists(match (p) -[:Employment]-> (:Company))
        return p.name""",
        lambda sql: sql.rows_without(
            "outer_.name",
            Step("Person", "name", equal={"city": "City 2"}),
            e=Step("Employment", source="outer_.id"),
            c=Step("Company", id="e.far"),
        ),
    ),
    Question(
        "grouped_count",
        """match (:Person) -[:Employment]-> (c: Company)
        return (sector: c.sector, staff: count())""",
        lambda sql: sql.counts(
            "c.sector",
            c=Step("Company", "sector"),
            e=Step("Employment", target="c.id"),
            p=Step("Person", id="e.far"),
        ),
    ),
    Question(
        "top_k",
        """match (c: Company) return (name: c.name, revenue: c.revenue)
        order by revenue desc, name limit 10""",
        lambda sql: sql.largest(10, "name", "revenue", Step("Company", "name revenue")),
        is_ordered=True,
    ),
    Question(
        "top_k_counts",
        """match (:Company) -[:Supplies]-> (c: Company) return (name: c.name, suppliers: count())
        order by suppliers desc, name limit 10""",
        lambda sql: sql.largest_counts(
            10,
            "c.name",
            c=Step("Company", "name"),
            s=Step("Supplies", target="c.id"),
            supplier=Step("Company", id="s.far"),
        ),
        is_ordered=True,
    ),
    Question(
        "reach_1_to_3",
        'match (a: Person) -[:Knows]->{1,3} (b: Person) where a.name == "Person 7" return b.name',
        lambda sql: sql.reached(Step("Person", equal={"name": "Person 7"}), "Knows", most=3),
    ),
    Question(
        "reach_any",
        'match (a: Company) -[:Owns]->{1,} (b: Company) where a.name == "Company 1" return b.name',
        lambda sql: sql.reached(Step("Company", equal={"name": "Company 1"}), "Owns"),
    ),
)

CASES = tuple(Case(question, when) for question in QUESTIONS for when in (INSTANT, None))
