"""The order in which a pattern is followed: each step is looked up from those before it."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import takewhile
from typing import Literal, NamedTuple, TypeAlias

from compiler.plan.operators import Join, Reach, Scan
from compiler.plan.terms import Bound

Column: TypeAlias = Literal["entity", "source", "target"]


class Tie(NamedTuple):
    """The `column` of one entity's versions equals the `other_column` of another's."""

    entity: Bound
    column: Column
    other: Bound
    other_column: Column

    def turned(self) -> "Tie":
        return Tie(self.other, self.other_column, self.entity, self.column)


class Step(NamedTuple):
    scan: Scan
    ties: list[Tie]
    """To what is known by then."""
    reach: Reach | None = None
    """The search that finds it."""


class Start(NamedTuple):
    """Nothing known leads to the steps that follow."""


def ties_of(join: Join) -> Iterator[Tie]:
    for each in join.connections:
        yield Tie(each.link, "source", each.source, "entity")
        yield Tie(each.link, "target", each.target, "entity")


def ends_of(reach: Reach) -> tuple[Bound, Bound]:
    """Where the search starts, and where it ends."""
    return (reach.source, reach.target) if reach.is_forward else (reach.target, reach.source)


def itinerary(
    join: Join,
    ties: Sequence[Tie],
    tested: Collection[Bound],
    start_of: Callable[[Sequence[Scan]], Scan],
) -> Iterator[Start | Step | Reach]:
    """A `Reach` comes by itself if both its ends are known. `tested` have conditions."""
    waiting, reaches = {scan.entity: scan for scan in join.inputs}, list(join.reaches)
    around: dict[Bound, list[Tie]] = {entity: [] for entity in waiting}
    for tie in (*ties, *(each.turned() for each in ties)):
        around.get(tie.entity, []).append(tie)

    def step(scan: Scan, reach: Reach | None = None) -> Step:
        known = [tie for tie in around[scan.entity] if tie.other not in waiting]
        return Step(scan, known, reach)

    def urgency(step: Step) -> tuple[bool, bool]:
        """What can only drop rows comes before what multiplies them."""
        return any(tie.column == "entity" for tie in step.ties), step.scan.entity in tested

    while waiting or reaches:
        if tied := [each for each in map(step, waiting.values()) if each.ties]:
            chosen = max(tied, key=urgency)
        elif ready := [each for each in reaches if ends_of(each)[0] not in waiting]:
            reaches.remove(reach := ready[0])
            if not (end := waiting.get(ends_of(reach)[1])):
                yield reach
                continue
            chosen = step(end, reach)
        else:
            group = [waiting[each] for each in _first_group(waiting, around, reaches)]
            yield Start()
            chosen = step(start_of([each for each in group if each.entity in tested] or group))
        del waiting[chosen.scan.entity]
        yield chosen


def fork_of(steps: Sequence[Start | Step | Reach]) -> Bound | None:
    """The first entity at which the rows are likely to be many, with most of the work to come."""
    if len(steps) == 2:
        return None  # every share of a lone scan would read all of it
    first = takewhile(lambda step: isinstance(step, Step) and not step.reach, steps[1:])
    chain = [step for step in first if isinstance(step, Step)]
    spreading = (step for step in chain if any(tie.column != "entity" for tie in step.ties))
    return next((step.scan.entity for step in (*spreading, *chain)), None)


def _first_group(
    waiting: Collection[Bound], around: dict[Bound, list[Tie]], reaches: Sequence[Reach]
) -> list[Bound]:
    """Entities that are tied together; if possible, some that no search will lead to."""
    groups: list[list[Bound]] = []
    for entity in waiting:
        if not any(entity in group for group in groups):
            groups.append(group := [entity])
            for member in group:
                group += dict.fromkeys(t.other for t in around[member] if t.other not in group)
    ways = [ends_of(each) for each in reaches]
    unreached = (g for g in groups if not any(end in g and start not in g for start, end in ways))
    return next(unreached, groups[0])
