"""Lays a changed sketch over the text that it was read from.

A leaf that has not changed is an anchor, and stays as it is written. Between two anchors, only the
tokens that differ are replaced. No comment is ever dropped.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from compiler.assist.edits import Edit, edited
from compiler.assist.sketch.model import Place
from compiler.assist.sketch.printing import Leaf, Piece
from compiler.assist.tokens import COMMENTS, code_tokens, tokenize
from compiler.diagnostics.source import Source


def merge(
    source: Source, place: Place, old: Sequence[Piece], new: Sequence[Piece], *, is_trusting: bool
) -> list[Edit]:
    """A trusting merge leaves a gap alone if it prints as before, however it is written."""
    text, (start, end) = source.text, place
    printed = {each.place: each for each in old if isinstance(each, Leaf)}
    leaves = (each for each in new if isinstance(each, Leaf))
    unchanged = {
        each.place: each for each in leaves if each.place and each.text == printed[each.place].text
    }
    anchors = _longest_ascending([own for own, each in unchanged.items() if each == printed[own]])
    line = _line_start(source, place)
    moved = set(unchanged).difference(anchors)

    def gaps(pieces: Sequence[Piece]) -> dict[tuple[int, int], str]:
        found, left, between = {}, start, ""
        for each in pieces:
            if isinstance(each, str):
                between += each if "\n" not in each else _relined(each, line)
            elif each.place in anchors:
                found[left, each.place[0]], left, between = between, each.place[1], ""
            else:
                is_kept = each.place in moved and printed[each.place].text == each.text
                between += text[slice(*each.place)] if each.place and is_kept else each.text
        return found | {(left, _after_remark(text, end)): between}

    before = gaps(old) if is_trusting else {}
    # What moves takes its comments along, so at its old place it is one token that matches none.
    masks = (Edit(a, b, f'"{chr(0) * (b - a - 2)}"') for a, b in moved if b - a > 2)
    masked = replace(source, text=edited(text, masks))
    return [
        _gap_edit(masked, *gap, wanted)
        for gap, wanted in gaps(new).items()
        if before.get(gap) != wanted
    ]


def _line_start(source: Source, place: Place) -> str:
    """What starts a further line of the `match`. One that has a single line keeps to it."""
    start, end = place
    if start < end and "\n" not in source.text[start:end]:
        return ""
    return "\n" + " " * (source.position(start)[1] - 1)


def _relined(glue: str, line: str) -> str:
    first, *others = glue.split("\n")
    return line.join([first, *others]) if line else " ".join([first, *map(str.lstrip, others)])


def _after_remark(text: str, end: int) -> int:
    rest = text[end:].partition("\n")[0]
    return end + len(rest) if rest.lstrip().startswith("//") else end


def _longest_ascending(places: list[Place]) -> list[Place]:
    runs: list[list[Place]] = []
    for place in places:
        earlier = max((run for run in runs if run[-1][1] <= place[0]), key=len, default=[])
        runs.append([*earlier, place])
    return max(runs, key=len, default=[])


def _gap_edit(source: Source, start: int, end: int, wanted: str) -> Edit:
    written = source.text[start:end]
    old, new = (code_tokens(each, source.syntax) for each in (written, wanted))

    def common(pairs: "zip[tuple[str, str]]") -> int:
        return len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))

    old_texts, new_texts = [each.text for each in old], [each.text for each in new]
    if old_texts == new_texts:
        return Edit(start, start, "")
    first = common(zip(old_texts, new_texts, strict=False))
    last = common(zip(old_texts[first:][::-1], new_texts[first:][::-1], strict=False))
    last -= bool(last) and old_texts[-last] == ":"  # `[:Type]` gets a space with its name
    (left, right), middle = (
        (
            tokens[first - 1].span.end if first else 0,
            tokens[-last].span.start if last else len(whole),
        )
        for tokens, whole in ((old, written), (new, wanted))
    )
    left, right = start + left, start + right
    return Edit(left, right, _replacement(source, left, right, wanted[slice(*middle)]))


def _replacement(source: Source, start: int, end: int, wanted: str) -> str:
    """`wanted`, with the comments of what it replaces and, where that fits, the white space."""
    written = source.text[start:end]
    tokens = list(tokenize(written, source.syntax))
    code_end = max((each.span.end for each in tokens if each.kind not in COMMENTS), default=0)
    lead, tail = written[: len(written) - len(written.lstrip())], written[code_end:]
    body = wanted.rstrip()
    space, remark = wanted[len(body) :], tail.partition("\n")[0]
    pieces = [body]
    if not code_end and remark.strip() and body.lstrip(",").startswith("\n"):
        # A remark at the end of a line stays on that line.
        pieces, tail = [body[: body.index("\n")], remark, body.lstrip(",")], tail[len(remark) :]
    elif code_end and lead and body[:1].isspace() and "\n" not in body:
        pieces = [lead, body.lstrip()]
    ends = [0, *(each.span.end for each in tokens)]
    for (previous, own_end), token in zip(pairwise(ends), tokens, strict=True):
        if token.kind in COMMENTS and own_end <= code_end:
            pieces.append(written[previous:own_end])
    if not tail.strip() and (code_end or not (tail and space)):
        alike = (each for each in (tail, lead) if each and ("\n" in each) == ("\n" in space))
        tail = space and next(alike, space)
    return _lines_kept_apart([*pieces, tail], source, end)


def _lines_kept_apart(pieces: list[str], source: Source, end: int) -> str:
    """Nothing may follow a line comment on its line."""

    def ends_in_remark(text: str) -> bool:
        tokens = list(tokenize(text, source.syntax))
        return (
            bool(tokens) and tokens[-1].text.startswith("//") and tokens[-1].span.end == len(text)
        )

    text, following = "", source.text[end : end + 1] or "\n"
    for piece in filter(None, pieces):
        text += "\n" * (ends_in_remark(text) and not piece.startswith("\n")) + piece
    return text + "\n" * (ends_in_remark(text) and following != "\n")
