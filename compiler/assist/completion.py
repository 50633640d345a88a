"""What can stand at the cursor.

A blank takes the place of the word there, and the compiler itself then says what kind of name the
blank would be, and what is known at its place.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from compiler.assist import keywords
from compiler.assist.analysis import analyse
from compiler.assist.descriptions import Description, Role
from compiler.assist.quirrel import quirrel_candidates
from compiler.assist.repair import closed
from compiler.assist.tokens import COMMENTS, tokenize, unclosed
from compiler.assist.vacancies import candidates
from compiler.diagnostics.source import Source, Syntax
from compiler.format.readable import spell, spell_label
from compiler.resolve.sightings import BLANK
from compiler.resolve.surroundings import Surroundings
from compiler.syntax.hql.lexer import Kind, Token, word_end

_KEYWORD = Description(Role.KEYWORD, "")


class Completion(NamedTuple):
    label: str
    text: str
    """What to insert."""
    description: Description


class Completions(NamedTuple):
    """The likeliest first. They are not narrowed to what has been typed; `matching` does that."""

    start: int
    end: int
    items: list[Completion]


def complete(source: Source, offset: int, surroundings: Surroundings) -> Completions:
    text, is_jexpr = source.text, source.syntax is Syntax.JEXPR
    start, end = word_start(text, offset, source.syntax), word_end(text, offset)
    if source.syntax is Syntax.QUIRREL:
        offered = quirrel_candidates(source, start, end, surroundings).items()
        items = [
            Completion(name, spell_label(name) if about.role is Role.PROPERTY else name, about)
            for name, about in offered
        ]
        return Completions(start, end, items)
    tokens = list(tokenize(text[:start], source.syntax))
    is_in_string = bool(tokens) and tokens[-1].kind is Kind.OPEN_STRING
    before = [each for each in tokens[: len(tokens) - is_in_string] if each.kind not in COMMENTS]
    is_number = text[start : start + 1].isdigit() and text[start - 1 : start] != "."
    if is_number or _is_in_comment(tokens, start) or (is_in_string and not is_jexpr):
        return Completions(start, end, [])
    quote = '"' * (is_jexpr and not is_in_string)
    if is_jexpr and [each.text for each in before[-2:]] == ['"#literal"', ":"]:
        return Completions(start, end, [])
    if (words := (keywords.object_keys if is_jexpr else keywords.after_value)(before)) is not None:
        items = [Completion(word, f"{quote}{word}{quote}", _KEYWORD) for word in words]
        return Completions(start, end, items)

    head = f"{text[:start]}{quote}{BLANK}"
    whole, cut_off = f"{head}{quote}{text[end:]}", closed(head, source.syntax)
    for attempt in (cut_off,) if unclosed(tokenize(whole, source.syntax)) else (whole, cut_off):
        analysis = analyse(replace(source, text=attempt), surroundings)
        if (found := candidates(analysis, start + len(quote), surroundings)) is not None:
            is_member = text[:start].rstrip().endswith(".")
            items = [
                Completion(name, f"{quote}{_spelt(name, about, is_member)}{quote}", about)
                for name, about in found
            ]
            return Completions(start, end, items)
    return Completions(start, end, [])


def word_start(text: str, offset: int, syntax: Syntax) -> int:
    start = offset
    while start and f"a{text[start - 1]}".isidentifier():
        start -= 1
    return start - (syntax is Syntax.JEXPR and text[start - 1 : start] == "#")


def matching(items: Iterable[Completion], typed: str) -> list[Completion]:
    """Those that start with it, then those with a later word that does."""
    wanted, starting, others = typed.casefold(), list[Completion](), list[Completion]()
    for item in items:
        if item.label.casefold().startswith(wanted):
            starting.append(item)
        elif any(rest.casefold().startswith(wanted) for rest in _later_words(item.label)):
            others.append(item)
    return [*sorted(starting, key=lambda item: not item.label.startswith(typed)), *others]


def _later_words(label: str) -> Iterator[str]:
    for place in range(1, len(label)):
        if not label[place - 1].isalnum() or label[place].isupper():
            yield label[place:]


def _is_in_comment(tokens: list[Token], offset: int) -> bool:
    if not tokens or tokens[-1].span.end < offset:
        return False
    return tokens[-1].kind is Kind.OPEN_COMMENT or tokens[-1].text.startswith("//")


def _spelt(name: str, description: Description, is_member: bool) -> str:
    if description.role is Role.KEYWORD or name.startswith("`") or name.isdigit():
        return name
    return spell_label(name) if is_member else spell(name)
