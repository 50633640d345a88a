"""The parameters of the call that the cursor is in."""

from dataclasses import replace
from typing import NamedTuple

from compiler.assist.analysis import analyse
from compiler.assist.descriptions import (
    FORMS,
    describe,
    parameters_of,
    schemes_of,
    signature,
)
from compiler.assist.repair import closed
from compiler.assist.tokens import WORDS, code_tokens, outermost, unclosed
from compiler.diagnostics.source import Source, Syntax
from compiler.resolve.surroundings import Surroundings
from compiler.stdlib.module import SpecialForm
from compiler.syntax.hql.lexer import Kind, Token
from compiler.types.kinds import ClosureType

_LISTS = ('"#tuple', '"#list', '"#dict', '"#order', '"#optional')


class Signature(NamedTuple):
    label: str
    parameters: list[tuple[int, int]]
    """Their places in the label."""
    active: int | None


class SignatureHelp(NamedTuple):
    signatures: list[Signature]
    active: int
    about: str


class _OpenCall(NamedTuple):
    callee: Token
    position: int
    label: str | None


def signature_help(source: Source, offset: int, surroundings: Surroundings) -> SignatureHelp | None:
    is_jexpr = source.syntax is Syntax.JEXPR
    tokens = code_tokens(source.text[:offset], source.syntax)
    calls = ((_jexpr_call if is_jexpr else _call)(tokens, each) for each in unclosed(tokens)[::-1])
    if not (call := next(filter(None, calls), None)):
        return None
    end = call.callee.span.end
    analysis = analyse(replace(source, text=closed(source.text[:end], source.syntax)), surroundings)
    if not (sighting := analysis.sighting_at(end - is_jexpr - 1)):
        return None
    name, item = sighting.name.text, sighting.item
    description = describe(name, item, analysis)
    if isinstance(item, SpecialForm) and description:
        found = [_marked(description.detail, list(FORMS[item].parameters), call)]
    else:
        found = [
            _marked(signature(name, each), parameters_of(each.type), call)
            for each in schemes_of(item, analysis)
            if isinstance(each.type, ClosureType)
        ]
    if not (found and description):
        return None
    active = next((place for place, each in enumerate(found) if each.active is not None), 0)
    return SignatureHelp(found, active, description.about)


def _marked(label: str, parameters: list[str], call: _OpenCall) -> Signature:
    places, start = [], label.index(f"({', '.join(parameters)})") + 1
    for parameter in parameters:
        places.append((start, start + len(parameter)))
        start += len(parameter) + len(", ")
    names = [each.partition(":")[0] for each in parameters]
    position = names.index(call.label) if call.label in names else call.position
    is_there = position < len(places) and call.label in (None, *names)
    return Signature(label, places, position if is_there else None)


def _call(tokens: list[Token], opening: int) -> _OpenCall | None:
    if tokens[opening].text != "(" or not opening or tokens[opening - 1].kind not in WORDS:
        return None
    start = opening - 1
    while start > 1 and tokens[start - 1].text == "::":
        start -= 2
    inside = [token.text for token in outermost(tokens[opening + 1 :])]
    commas = [place for place, text in enumerate(inside) if text == ","]
    argument = inside[commas[-1] + 1 if commas else 0 :]
    is_piped = start > 0 and tokens[start - 1].text == "|>"
    label = argument[0] if argument[1:2] == [":"] else None
    return _OpenCall(tokens[opening - 1], len(commas) + is_piped, label)


def _jexpr_call(tokens: list[Token], opening: int) -> _OpenCall | None:
    inside = list(outermost(tokens[opening + 1 :]))
    commas = sum(token.text == "," for token in inside)
    is_data = opening > 1 and tokens[opening - 2].text.startswith(_LISTS)
    if tokens[opening].text != "[" or is_data or not commas or inside[0].kind is not Kind.STRING:
        return None
    argument = tokens[tokens.index(inside[-1], opening) :]
    is_labelled = len(argument) > 1 and argument[0].text == "{" and argument[1].text[1:2] == ":"
    return _OpenCall(inside[0], commas - 1, argument[1].text.strip('":') if is_labelled else None)
