"""Small helpers for the text of messages."""

from collections.abc import Iterable
from difflib import get_close_matches

from compiler.diagnostics.diagnostic import Diagnostic, Fix
from compiler.diagnostics.source import Span

_LISTED_AT_MOST = 8
_COMPARED_AT_MOST = 2000
_SHORT_NAME = 4


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `name` is most likely a misspelling of."""
    by_folded = {candidate.casefold(): candidate for candidate in sorted(candidates)}
    compared = [*by_folded][:_COMPARED_AT_MOST]
    # One slip is a large part of a short name.
    cutoff = 0.6 if len(name) <= _SHORT_NAME else 0.7
    matches = get_close_matches(name.casefold()[:200], compared, n=1, cutoff=cutoff)
    return by_folded[matches[0]] if matches else None


def listing(names: Iterable[str], conjunction: str = "and") -> str:
    """Quotes and joins names: `a`, `b` and `c`."""
    words = [f"`{name.strip('`')}`" for name in names]
    if len(words) > _LISTED_AT_MOST:
        words[_LISTED_AT_MOST - 1 :] = [f"{len(words) - _LISTED_AT_MOST + 1} more"]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def shortened(text: str, most: int = 60) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def sentence(message: str) -> str:
    return message[:1].upper() + message[1:]


def counted(count: int, singular: str, plural: str | None = None) -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def misspelt(
    code: str, span: Span, message: str, name: str, candidates: Iterable[str], otherwise: str | None
) -> Diagnostic:
    """An error about an unknown name, with a fix if a known one is near and else `otherwise`."""
    suggestion = nearest(name, candidates)
    if suggestion is None:
        return Diagnostic(code, span, message, help=otherwise)
    question = f"did you mean {listing([suggestion])}?"
    return Diagnostic(code, span, message, help=question, fix=Fix(span, suggestion))


_CONTROL_PICTURES = {code: 0x2400 + code for code in range(0x20)} | {0x7F: 0x2421}
_CONTROL_PICTURES |= dict.fromkeys([*range(0x80, 0xA0), *range(0xD800, 0xE000)], 0xFFFD)


def printable(text: str) -> str:
    """Makes control characters visible, so that users' text cannot steer a terminal."""
    return text.translate(_CONTROL_PICTURES)
