"""What every change leaves to be done, and the names that it needs."""

from collections import Counter
from collections.abc import Collection
from itertools import count

from compiler.assist.sketch.model import Column, Key, Reading, Sketch, uses
from compiler.ontology.names import snake_case
from compiler.stdlib.library import PRELUDE
from compiler.syntax.hql.lexer import CLAUSE_WORDS, KEYWORDS, SOFT_KEYWORDS

_RESERVED = frozenset({*(name for _, name in PRELUDE), *KEYWORDS, *SOFT_KEYWORDS, *CLAUSE_WORDS})


def tidy(sketch: Sketch) -> None:
    """Forgets what is no longer mentioned, keeps something to return, and names what is used."""
    mentions = Counter(each.key for part in sketch.all_parts() for each in part.mentions)
    sketch.elements = {key: each for key, each in sketch.elements.items() if key in mentions}
    if sketch.parts and not sketch.columns:
        sketch.columns = [Column(Reading(sketch.parts[0].chains[0].start.key))]
    used = frozenset[Key]().union(*map(uses, sketch.users()))
    for key in sketch.elements:
        if key in used or mentions[key] > 1:
            name_of(sketch, key)


def name_of(sketch: Sketch, key: Key) -> str:
    """An element that has none is named after its type."""
    element = sketch.elements[key]
    if not element.name:
        taken = {*sketch.taken, *_RESERVED, *(each.name or "" for each in sketch.elements.values())}
        element.name = unused(plain_word(element.kind or "entity"), taken)
    return element.name


def plain_word(name: str) -> str:
    """Of a URL, only its end."""
    return snake_case(name.strip("`/").rpartition("/")[2])


def unused(stem: str, taken: Collection[str]) -> str:
    names = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
    return next(name for name in names if name not in taken)
