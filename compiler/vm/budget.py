"""Bounds on one evaluation, so that a runaway ends in a diagnostic and not in a hang."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from compiler.stdlib.function import text_steps
from compiler.stdlib.run import EvaluationError
from compiler.values.kinds import Value, members
from compiler.values.numbers import digit_count

MAX_STEPS = 10_000_000
"""For the program at one instant, and again for each row of its result."""
STEPS_PER_ROW_READ = 100
MAX_CALL_DEPTH = 50_000
MAX_LIBRARY_DEPTH = 80
"""Closures that library functions call, inside one another. Each takes Python's own stack."""
MAX_VALUE_DEPTH = 150
TOO_MUCH_WORK = "evaluate::too-much-work"
_SLICE = 20_000
_SMALL = 1 << 200


def too_deep() -> EvaluationError:
    return EvaluationError(
        "evaluate::too-deep",
        "calls are nested too deep here",
        "look for a recursive function that never reaches a case without a call",
    )


class Budget:
    def __init__(self, check_in: Callable[[], None]) -> None:
        self._check_in = check_in
        self._allowance = self._left = MAX_STEPS
        self._slice = _SLICE

    def renew(self) -> None:
        self._left = self._allowance

    def extend(self, rows: int) -> None:
        self._allowance += rows * STEPS_PER_ROW_READ
        self._left += rows * STEPS_PER_ROW_READ

    def spend(self, steps: int) -> None:
        self._slice -= steps
        if self._slice >= 0:
            return
        self._left -= _SLICE - self._slice
        self._slice = _SLICE
        if self._left < 0:
            message = (
                f"the query was stopped here, since it needs more than {self._allowance:,} steps"
            )
            raise EvaluationError(TOO_MUCH_WORK, message)
        self._check_in()

    def measure(self, value: Value) -> None:
        if not (value is None or (isinstance(value, int) and -_SMALL < value < _SMALL)):
            for _ in self.parts(value):
                pass

    def parts(self, value: Value) -> Iterator[Value]:
        """All in it but strings and numbers. A shared part counts each time, as it would print."""
        level, depth = [value], 0
        while level:
            depth += 1
            if depth > MAX_VALUE_DEPTH:
                message = f"this value is nested more than {MAX_VALUE_DEPTH} deep"
                raise EvaluationError("evaluate::too-deep", message)
            inner: list[Value] = []
            for part in level:
                if isinstance(part, str):
                    self.spend(text_steps(len(part)))
                elif isinstance(part, int | Decimal):
                    self.spend(digit_count(part) // 2)
                else:
                    known = len(inner)
                    inner += members(part)
                    self.spend(2 * (len(inner) - known))
                    yield part
            level = inner
