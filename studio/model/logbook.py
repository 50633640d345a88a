"""Which transaction `undo` means."""

from compiler.temporal.instants import Instant
from studio.engine.engine import Engine
from studio.errors import StudioError

_LOOKED_AT = 1_000


async def latest_undoable(engine: Engine) -> Instant:
    """The user's own latest that still stands. Asking again and again goes further back."""
    author, entries = await engine.author(), await engine.log(_LOOKED_AT)
    by_time, undone = {each.time: each for each in entries}, set[Instant]()
    for entry in entries:
        first, is_undoing = entry, False
        while first.undoes in by_time:
            first, is_undoing = by_time[first.undoes], not is_undoing
        stands = entry.author == author and not is_undoing and first.time not in undone
        if stands and (await engine.effect(entry.time, 1)).entities:
            return entry.time
        undone |= {first.time} if is_undoing else set()
    raise StudioError("write::nothing-to-undo", "you have made no change that could be undone")
