"""What hangs on an element, and how to take that out of a part."""

from collections.abc import Collection, Iterable

from compiler.assist.edits import RefusalError
from compiler.assist.sketch.model import (
    Chain,
    Code,
    Connection,
    Field,
    Key,
    Mention,
    Part,
    Sketch,
    Step,
    uses,
)
from compiler.diagnostics.wording import shortened


def with_links(connections: Collection[Connection], keys: Iterable[Key]) -> set[Key]:
    """A link cannot be without its ends."""
    found = set(keys)
    while more := {c.link for c in connections if c.source in found or c.target in found} - found:
        found |= more
    return found


def _joined_to(connections: Collection[Connection], keys: Iterable[Key]) -> set[Key]:
    found = set(keys)
    while more := {key for each in connections if found & {*each[:3]} for key in each[:3]} - found:
        found |= more
    return found


def branch(sketch: Sketch, part: Part, keys: Iterable[Key]) -> set[Key]:
    """They, and all in the part that only they join to the outside or to the first that is left."""
    connections, own = list(part.connections), sketch.own_keys(part)
    gone = with_links(connections, keys)
    touched, links = _joined_to(connections, gone), {each.link for each in connections}
    anchors = [each.key for each in part.mentions if each.key not in own]
    if part is sketch.parts[0]:
        anchors = [key for key in own if key in touched - gone - links][:1]
    left = _joined_to([each for each in connections if each.link not in gone], set(anchors) - gone)
    return gone | (touched.intersection(own) - left)


def take_out(sketch: Sketch, part: Part, gone: Collection[Key]) -> list[Chain]:
    """The chains that are taken. They mention what stays only by its name."""
    own, staying, taken, loosened = sketch.own_keys(part), [], [], []

    def leave(mention: Mention) -> Mention:
        if mention.key in gone:
            return mention
        if mention.key in own:
            staying.append(Chain(mention))
            loosened.append(staying[-1])
        return Mention(mention.key, None if mention.key in own else mention.type)

    for chain in part.chains:
        for run in _runs(chain, gone):
            if (run.steps[0].link if run.steps else run.start).key not in gone:
                staying.append(run)
                continue
            start = leave(run.start)
            steps = [
                Step(each.link, each.forward, leave(each.end), each.repeat) for each in run.steps
            ]
            taken.append(Chain(start, steps))
    part.chains = staying
    for lone in loosened:
        _pin_type(sketch, part, lone.start)
    for lone in loosened:
        _absorb(part, lone)
    return taken


def _runs(chain: Chain, gone: Collection[Key]) -> list[Chain]:
    runs = [Chain(chain.start)]
    for step in chain.steps:
        if (steps := runs[-1].steps) and (steps[-1].link.key in gone) != (step.link.key in gone):
            runs.append(Chain(Mention(steps[-1].end.key)))
        runs[-1].steps.append(step)
    return runs


def _pin_type(sketch: Sketch, part: Part, mention: Mention) -> None:
    """Writes down the type that it may have had from the link alone."""
    is_link = any(each.link == mention.key for each in part.connections)
    typed = [each for each in part.mentions if each.key == mention.key and each.type]
    if (kind := sketch.elements[mention.key].kind) and not (typed and is_link):
        (typed or [mention])[0].type = kind


def _absorb(part: Part, lone: Chain) -> None:
    others = [m for m in part.mentions if m.key == lone.start.key and m is not lone.start]
    if others and (lone.start.type is None or others[0].type in (None, lone.start.type)):
        others[0].type = others[0].type or lone.start.type
        part.chains = [chain for chain in part.chains if chain is not lone]


def drop_columns(sketch: Sketch, gone: Collection[Key]) -> None:
    """With the sort keys that need them."""
    values = [*(column.value for column in sketch.columns), *(key.value for key in sketch.order)]
    keep_code([*values, sketch.limit], gone)
    lost = [
        Field(str(each.label)) for each in sketch.columns if uses(each.value).intersection(gone)
    ]
    sketch.columns = [each for each in sketch.columns if uses(each.value).isdisjoint(gone)]
    sketch.order = [
        key for key in sketch.order if key.value not in lost and uses(key.value).isdisjoint(gone)
    ]


def keep_code(items: Iterable[object], gone: Collection[Key]) -> None:
    """The picture never drops code by the way."""
    for item in items:
        if isinstance(item, Code) and item.uses.intersection(gone):
            code = shortened(" ".join(item.text.split()), 40)
            raise RefusalError(f"the code `{code}` needs it: change or remove that first")


def drop_part(sketch: Sketch, part: Part) -> None:
    parent = sketch.parent(part)
    (parent.conditions if parent else sketch.parts).remove(part)
