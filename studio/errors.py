"""Failures that the user can act on. Each is shown as its message, never as a traceback."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from compiler.diagnostics.wording import counted

PROBLEMS_SHOWN = 10


class StudioError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Place(NamedTuple):
    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


@dataclass(frozen=True, slots=True)
class Problem:
    place: Place
    cause: str
    column: str | None = None

    def __str__(self) -> str:
        column = f", column `{self.column}`" if self.column else ""
        return f"{self.place}{column}: {self.cause}"


class RefusedError(StudioError):
    """A write, with all that is wrong with it."""

    code, headline = "write::refused", "nothing was changed"

    def __init__(self, problems: Sequence[Problem]) -> None:
        lines = [self.headline, *(f"  {problem}" for problem in problems[:PROBLEMS_SHOWN])]
        if len(problems) > PROBLEMS_SHOWN:
            lines.append(
                f"  and at least {counted(len(problems) - PROBLEMS_SHOWN, 'more problem')}"
            )
        super().__init__(self.code, "\n".join(lines))
        self.problems = problems


class ImportRefusedError(RefusedError):
    code, headline = "import::refused", "nothing was imported"


def refusal(file: object, line: int | None, cause: str) -> ImportRefusedError:
    return ImportRefusedError([Problem(Place(str(file), line), cause)])


def describe_os_error(error: OSError) -> str:
    cause = error.strerror or str(error)
    return cause[:1].lower() + cause[1:]
