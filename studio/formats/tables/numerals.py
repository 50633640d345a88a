"""Numbers as people write them."""

import re
from unicodedata import normalize

from compiler.values.kinds import Number
from compiler.values.numbers import MAX_STORED_DIGITS, parse_number
from studio.formats.import_options import DecimalMark

# `01067`, `+4930` and `1e5` are more often codes than amounts.
PLAIN = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+([eE][+-]?[0-9]{1,3})?|[eE][+-][0-9]{1,3})?")
_ANY = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_SIGNS = str.maketrans({"\u2212": "-", "\u2019": "'", **dict.fromkeys("\xa0\u202f\u2009", "'")})
_MARKS = {DecimalMark.POINT: (".", ","), DecimalMark.COMMA: (",", ".")}
_GROUPED = {
    mark: re.compile(
        rf"[+-]?[1-9][0-9]{{0,2}}(?:([{other}'])[0-9]{{3}}(?:\1[0-9]{{3}})*"
        rf"|(?: [0-9]{{3}})+(?=[{own}]))"
        rf"(?:[{own}][0-9]+)?"
    )
    for mark, (own, other) in _MARKS.items()
}


def readings(text: str, is_expected: bool) -> dict[DecimalMark, Number]:
    """What it is under each mark that fits. Where a number `is_expected`, more is taken for one."""
    text = text if text.isascii() else _in_ascii(text)
    found = {}
    for mark, (own, other) in _MARKS.items():
        numeral = re.sub(f"[{other}' ]", "", text) if _GROUPED[mark].fullmatch(text) else text
        numeral = "" if other in numeral else numeral.replace(own, ".")
        if (_ANY if is_expected else PLAIN).fullmatch(numeral) and (
            (number := parse_number(numeral, MAX_STORED_DIGITS)) is not None
        ):
            found[mark] = number
    return found


def _in_ascii(text: str) -> str:
    """Full-width digits are digits, but a superscript is not."""
    text = text.translate(_SIGNS)
    return re.sub("[\uff0b-\uff19]+", lambda wide: normalize("NFKC", wide[0]), text)
