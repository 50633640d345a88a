"""The paths, fields and names that can stand at a place in Quirrel text."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile

from compiler.assist.descriptions import Description, Role
from compiler.assist.tokens import CLOSERS, COMMENTS, tokenize, unclosed
from compiler.diagnostics.diagnostic import Report
from compiler.diagnostics.source import Source
from compiler.pipeline import reporting
from compiler.quirrel.elaboration import BlankReachedError, Elaborator
from compiler.quirrel.events import Term
from compiler.quirrel.library import NAMES
from compiler.resolve.sightings import BLANK
from compiler.resolve.surroundings import Surroundings, UnreadableFileError
from compiler.syntax.hql.lexer import Kind
from compiler.syntax.quirrel.lexer import KEYWORDS
from compiler.syntax.quirrel.parser import parse_quirrel
from compiler.types.kinds import StructType

_SAMPLE = 200


def quirrel_candidates(
    source: Source, start: int, end: int, surroundings: Surroundings
) -> dict[str, Description]:
    """For the word between the two offsets."""
    head = source.text[:start] + BLANK
    *_, last = tokens = list(tokenize(head, source.syntax))
    if last.kind in (*COMMENTS, Kind.OPEN_STRING):
        return {}
    if last.text.startswith("//"):
        paths = Elaborator(surroundings, Report()).loader.paths()
        return _continuing(paths, last.text[2:].removesuffix(BLANK), Role.ENTITY)
    closers = "".join(CLOSERS[tokens[each].text] for each in reversed(unclosed(tokens)))
    # A definition that is cut off still needs a body.
    for ending in (source.text[end:], closers, f"{closers} 0", f"{closers} 0 0"):
        text, report = replace(source, text=head + ending), Report(surroundings.check_in)
        elaborator = Elaborator(surroundings, report)
        try:
            with reporting(text, report):
                if root := parse_quirrel(text, report):
                    elaborator.query(root)
        except BlankReachedError as blank:
            if not blank.names:
                fields = (_fields(each, elaborator, surroundings) for each in blank.subjects)
                return {name: about for each in fields for name, about in each.items()}
            before = reversed(source.text[:start])
            typed = "".join(takewhile(lambda each: each.isalnum() or each in "_:'", before))[::-1]
            return _names(blank.names, typed if typed.endswith(("::", "'")) else "")
    return {}


def _continuing(names: Iterable[str], typed: str, role: Role) -> dict[str, Description]:
    return {
        each.removeprefix(typed): Description(role, "") for each in names if each.startswith(typed)
    }


def _names(names: Sequence[str], typed: str) -> dict[str, Description]:
    own = _continuing((each for each in names if each not in NAMES), typed, Role.VARIABLE)
    words = _continuing(sorted(KEYWORDS), typed, Role.KEYWORD)
    return own | words | _continuing(NAMES, typed, Role.FUNCTION)


def _fields(
    subject: Term, elaborator: Elaborator, surroundings: Surroundings
) -> dict[str, Description]:
    if isinstance(subject.type, StructType):
        return {n: Description(Role.PROPERTY, str(each)) for n, each in subject.type.fields.items()}
    if (name := elaborator.loader.file_of.get(subject)) and surroundings.data:
        with suppress(UnreadableFileError):
            objects = (
                e
                for e in surroundings.data.read(name, surroundings.check_in)[:_SAMPLE]
                if isinstance(e, dict)
            )
            return {key: Description(Role.PROPERTY, "") for each in objects for key in each}
    return {}
