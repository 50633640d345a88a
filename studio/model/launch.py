"""What the command line asks a new window to show."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from compiler.diagnostics.source import Syntax
from compiler.temporal.axes import AxesRequest


@dataclass(frozen=True)
class Launch:
    file: Path | None = None
    request: AxesRequest | None = None
    syntax: Syntax | None = None
    """Of the file, if not that of its suffix."""
    inputs: Mapping[str, str] = field(default_factory=dict)
    """JSON, by name."""
    data: Path | None = None
    """The folder of Quirrel's files."""
