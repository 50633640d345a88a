"""Changes to the entities and links of a sketch. Types go by their names in a query."""

from compiler.assist.edits import RefusalError
from compiler.assist.sketch import branches
from compiler.assist.sketch.model import (
    Chain,
    Comparison,
    Element,
    Key,
    Mention,
    Part,
    Sketch,
    Standing,
    Step,
    uses,
)
from compiler.assist.sketch.tidying import name_of


def add_entity(sketch: Sketch, kind: str) -> Key:
    if not sketch.is_open:
        raise RefusalError("this query does not end in a `match`: draw in a new tab")
    sketch.parts = sketch.parts or [Part(Standing.REQUIRED)]
    sketch.parts[0].chains.append(Chain(mention := _new(sketch, kind, is_named=True)))
    return mention.key


def add_link(sketch: Sketch, start: Key, kind: str, forward: bool, end: Key | str | None) -> Key:
    """`end` is an element, or the type of a new one. It gives the link's key."""
    homes = [sketch.home(key) for key in (start, end) if isinstance(key, Key)]
    part = next((each for each in homes if all(h in sketch.seen_from(each) for h in homes)), None)
    if part is None:
        raise RefusalError("nothing outside a forbidden part can be linked to from inside another")
    link = _new(sketch, kind, is_named=False)
    far = Mention(end) if isinstance(end, Key) else _new(sketch, end, is_named=True)
    if not (chain := _lone_chain(part, start)):
        part.chains.append(chain := Chain(Mention(start)))
    if lone := _lone_chain(part, far.key, apart_from=chain):
        part.chains, far = [each for each in part.chains if each is not lone], lone.start
    chain.steps.append(Step(link, forward, far))
    return link.key


def add_ends(sketch: Sketch, key: Key, source: str | None, target: str | None) -> None:
    """Draws a link that has so far stood as an entity."""
    part = sketch.home(key)
    start, end = (_new(sketch, kind, is_named=True) for kind in (source, target))
    if chain := _lone_chain(part, key):
        chain.start, chain.steps = start, [Step(chain.start, True, end)]
    else:
        part.chains.append(Chain(start, [Step(Mention(key), True, end)]))


def add_type(sketch: Sketch, kind: str, ends: tuple[str | None, str | None] | None) -> Key:
    """A link comes with its ends."""
    key = add_entity(sketch, kind)
    if ends:
        add_ends(sketch, key, *ends)
    return key


def set_type(sketch: Sketch, key: Key, kind: str) -> None:
    mentions = [each for each in sketch.home(key).mentions if each.key == key]
    for mention in [each for each in mentions if each.type] or mentions[:1]:
        mention.type = kind


def set_repeat(sketch: Sketch, key: Key, repeat: str) -> None:
    for chain in sketch.home(key).chains:
        for step in chain.steps:
            step.repeat = repeat if step.link.key == key else step.repeat


def remove(sketch: Sketch, key: Key) -> None:
    """Its links go with it, and so does what it alone joined to the required part."""
    gone, parts = branches.with_links(sketch.connections(), [key]), sketch.all_parts()
    for part in parts[1:]:
        gone |= branches.branch(sketch, part, gone)
    emptied = [part for part in parts if all(each in gone for each in _substance(sketch, part))]
    lost = [each for part in emptied for each in part.family()]
    gone.update(each for part in lost for each in sketch.own_keys(part))
    if parts[0] in emptied and len(gone) < len(sketch.elements):
        raise RefusalError("something must stay required: remove the optional parts first")
    conditions = [condition for _, condition in sketch.conditions()]
    operands = [
        each.operand
        for each in conditions
        if isinstance(each, Comparison) and each.subject.key not in gone
    ]
    branches.keep_code([*conditions, *operands], gone)
    branches.drop_columns(sketch, gone)
    for part in reversed(parts):
        if part in lost:
            branches.drop_part(sketch, part)
            continue
        branches.take_out(sketch, part, gone)
        part.conditions = [
            each
            for each in part.conditions
            if isinstance(each, Part) or uses(each).isdisjoint(gone)
        ]


def _substance(sketch: Sketch, part: Part) -> list[Key]:
    """What a part cannot be without. One that binds nothing only tests the entities around it."""
    return sketch.own_keys(part) or [each.key for each in part.mentions]


def _new(sketch: Sketch, kind: str | None, is_named: bool) -> Mention:
    key = max(sketch.elements, default=-1) + 1
    sketch.elements[key] = Element(None, kind)
    if is_named:
        name_of(sketch, key)
    return Mention(key, kind)


def _lone_chain(part: Part, key: Key, apart_from: Chain | None = None) -> Chain | None:
    lone = (each for each in part.chains if each.start.key == key and not each.steps)
    return next((each for each in lone if each is not apart_from), None)
