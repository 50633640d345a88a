"""Where each staged row came from, by its position. A million take a few megabytes."""

from array import array
from collections.abc import Sequence

from studio.errors import Place


class Places:
    def __init__(self) -> None:
        self._files: list[str] = []
        self._lines = array("q")

    def add(self, files: Sequence[str], lines: Sequence[int]) -> range:
        """Gives their positions."""
        first = len(self._files)
        self._files += files
        self._lines.extend(lines)
        return range(first, len(self._files))

    def __getitem__(self, position: int) -> Place:
        return Place(self._files[position], self._lines[position] or None)
