"""Queries to start from."""

from functools import cache
from itertools import dropwhile, takewhile

import msgspec

from compiler.diagnostics.source import Syntax
from compiler.ontology.ontology import Ontology
from compiler.temporal.axes import NOW, Axis, parse_time
from studio.engine.query import syntax_of
from studio.files import read_text
from studio.locations import EXAMPLE_QUERIES
from studio.model.document import Document
from studio.model.timeline import TimeSettings


class Example(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    file: str
    title: str
    variable: Axis = Axis.DECISION
    decision: str = "now"
    transaction: str = "now"

    @property
    def text(self) -> str:
        return read_text(EXAMPLE_QUERIES / self.file)

    @property
    def _remark(self) -> str:
        return "--" if self.syntax is Syntax.QUIRREL else "//"

    @property
    def about(self) -> str:
        """Its opening comment."""
        lines = takewhile(lambda line: line.startswith(self._remark), self.text.split("\n"))
        return " ".join(line.removeprefix(self._remark).strip() for line in lines)

    @property
    def code(self) -> str:
        """All that follows that."""
        return "\n".join(
            dropwhile(lambda line: line.startswith(self._remark), self.text.split("\n"))
        )

    @property
    def time(self) -> TimeSettings:
        decision, transaction = (
            None if t is NOW else t for t in map(parse_time, (self.decision, self.transaction))
        )
        return TimeSettings(self.variable, decision=decision, transaction=transaction)

    def document(self) -> Document:
        document = Document(self.text, self.syntax, name=self.title)
        document.time, document.is_on_example = self.time, True
        return document

    @property
    def syntax(self) -> Syntax:
        return syntax_of(EXAMPLE_QUERIES / self.file)


@cache
def examples() -> list[Example]:
    index = (EXAMPLE_QUERIES / "index.toml").read_bytes()
    return msgspec.toml.decode(index, type=dict[str, list[Example]])["example"]


def starter_query(ontology: Ontology) -> str:
    """A first query for any graph. Its comment lists the types, so the next is easy to write."""
    if not ontology.all_types:
        return ""
    links = sorted(set(map(ontology.type_name, ontology.link_types)))
    entities = sorted(set(map(ontology.type_name, ontology.all_types - ontology.link_types)))
    comments = [
        f"// {kind}: {', '.join(names)}\n"
        for kind, names in (("Entities", entities), ("Links", links))
        if names
    ]
    # The link that joins the fewest types is likely to give a picture that can be read.
    joins = sorted(
        (len(rules) * len(targets), *map(ontology.type_name, (link, source)))
        for link, rules in ontology.joins.items()
        for source, targets in rules.items()
        if source not in ontology.link_types and not targets & ontology.link_types
    )
    if not joins:
        return f"{''.join(comments)}match (entity)\nreturn entity\n"
    _, link, source = joins[0]
    pattern = f"match (from: {source}) -[:{link}]-> (to)"
    return f"{''.join(comments)}{pattern}\nreturn (from: from, to: to)\n"
