"""What a run did."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from time import perf_counter
from typing import TypeVar

from compiler.plan.mir import Instruction
from compiler.plan.operators import Request

_Item = TypeVar("_Item")


@dataclass
class Usage:
    runs: int = 0
    rows: int = 0
    seconds: float = 0
    """With that of its inputs."""
    is_finished: bool = False
    """Whether it was ever read to its end."""

    def watch(self, items: Iterable[_Item], size: Callable[[_Item], int]) -> Iterator[_Item]:
        self.runs += 1
        started = perf_counter()
        for item in items:
            self.seconds += perf_counter() - started
            self.rows += size(item)
            yield item
            started = perf_counter()
        self.seconds += perf_counter() - started
        self.is_finished = True


@dataclass
class Profile:
    streams: dict[Instruction, Usage] = field(default_factory=lambda: defaultdict(Usage))
    reads: dict[Instruction, Usage] = field(default_factory=lambda: defaultdict(Usage))
    requests: dict[Instruction, Request] = field(default_factory=dict)
    """The first that each read made."""
