"""Colours, from the files in `themes/`."""

from functools import cache

import msgspec

from compiler.diagnostics.diagnostic import Severity
from studio.locations import THEMES


class SyntaxColours(msgspec.Struct, frozen=True):
    keyword: str
    type: str
    string: str
    number: str
    property: str
    comment: str


class Theme(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    window: str
    base: str
    raised: str
    border: str
    divider: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    error: str
    warning: str
    entities: tuple[str, ...]
    links: tuple[str, ...]
    series: tuple[str, ...]
    ramp: tuple[str, ...]
    changes: tuple[str, ...]
    faint: str
    syntax: SyntaxColours

    def of_severity(self, severity: Severity) -> str:
        return self.error if severity is Severity.ERROR else self.warning


def theme_names() -> list[str]:
    return sorted(path.stem for path in THEMES.glob("*.toml"))


@cache
def load_theme(name: str) -> Theme:
    return msgspec.toml.decode((THEMES / f"{name}.toml").read_bytes(), type=Theme)
