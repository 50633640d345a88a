"""How a title is spelt in a query."""

import re
from unicodedata import normalize

ENTITY_FIELDS = frozenset({"id", "properties", "link_data", "metadata", "encodings"})
"""The fields of `Entity`. They win over a property of the same name."""

_HUMP = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


def words(title: str) -> list[str]:
    """`Senate Term`, `senate_term` and `SenateTerm` all have the same two words."""
    letters = (
        character if character != "_" and f"a{character}".isidentifier() else " "
        for character in normalize("NFC", title)
    )
    return _HUMP.sub(" ", "".join(letters)).split()


def pascal_case(title: str) -> str:
    return _identifier("".join(word[0].upper() + word[1:] for word in words(title)))


def snake_case(title: str) -> str:
    return _identifier("_".join(word.lower() for word in words(title)))


def loose_key(title: str) -> str:
    """Equal for titles that differ only in letter case, spacing and punctuation.

    A title with no words, such as `%`, is its own key.
    """
    return "".join(words(title)).casefold() or title


def _identifier(name: str) -> str:
    return name if name.isidentifier() else f"_{name}"
