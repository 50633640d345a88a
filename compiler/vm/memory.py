"""What has been worked out for a stream or a closure, to be found again for one just like it."""

from collections.abc import Hashable
from typing import Generic, TypeVar

from compiler.temporal.axes import Axes
from compiler.values.kinds import Entity, Scalar, Value
from compiler.vm.code import Closure, Stream

_Known = TypeVar("_Known")
_MOST_PARTS = 200


class Memory(Generic[_Known]):
    """It forgets what was used least recently."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._entries: dict[Hashable, tuple[Value, _Known]] = {}

    def get(self, key: Hashable) -> _Known | None:
        if entry := self._entries.pop(key, None):
            self._entries[key] = entry
        return entry[1] if entry else None

    def put(self, key: Hashable, subject: Value, known: _Known) -> None:
        """The subject is kept, since its fingerprint may hold the addresses of its parts."""
        self._entries[key] = subject, known
        if len(self._entries) > self._size:
            del self._entries[next(iter(self._entries))]


def fingerprint(subject: Stream | Closure, axes: Axes) -> Hashable:
    """Two with the same one give the same at every instant."""
    marks: list[object] = [axes]
    parts: list[Value] = [subject]
    for part in parts:
        if isinstance(part, Scalar):
            marks.append((type(part), part))
        elif isinstance(part, Entity):
            marks.append(part.content)
        elif isinstance(part, Stream) and len(parts) < _MOST_PARTS:
            marks.append((part.instruction, part.pins))
            parts += part.operands
            parts += [part.body] if isinstance(part.body, Closure) else []
        elif isinstance(part, Closure) and len(parts) < _MOST_PARTS:
            marks.append((Closure, id(part.steps)))
            parts += [part.frame[slot] for slot in part.captured]
        else:
            marks.append(id(part))
    return tuple(marks)
