"""What J-Expr takes as a name: a word, a run of symbols, or a URL in backticks."""

import re
from unicodedata import category
from urllib.parse import urlsplit

_ASCII_SYMBOLS = frozenset("!#$%&*+-./<=>?@[\\]^|~")
_URL = re.compile(r"https?://[A-Za-z0-9\-._~:/?#\[\]@!$&'()*+,;=%]*/", re.IGNORECASE)


def is_word(text: str) -> bool:
    return text.isidentifier() and text != "_"


def is_symbol(character: str) -> bool:
    return character in _ASCII_SYMBOLS if character.isascii() else category(character)[0] in "PS"


def is_symbols(text: str) -> bool:
    return bool(text) and all(map(is_symbol, text))


def is_url(text: str) -> bool:
    try:
        return bool(_URL.fullmatch(text) and urlsplit(text).hostname)
    except ValueError:
        return False
