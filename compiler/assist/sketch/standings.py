"""Makes a branch of the pattern required, optional or forbidden."""

from compiler.assist.edits import RefusalError
from compiler.assist.sketch import branches
from compiler.assist.sketch.model import Key, Part, Sketch, Standing, uses


def set_standing(sketch: Sketch, key: Key, standing: Standing) -> None:
    """It takes along what hangs on the element, and the conditions on all that."""
    part = sketch.home(key)
    if standing is part.standing:
        return
    if part.standing is Standing.FORBIDDEN:
        _require_own_names(sketch, part)
    if standing is Standing.REQUIRED:
        host = _host(sketch, part)
        branches.drop_part(sketch, part)
        host.chains += part.chains
        host.conditions += part.conditions
    elif part.standing is Standing.FORBIDDEN:
        if (host := _host(sketch, part)) not in sketch.parts:
            raise RefusalError("nothing can be optional inside a forbidden part")
        branches.drop_part(sketch, part)
        part.standing = standing
        sketch.parts.append(part)
    else:
        _split_off(sketch, part, branches.branch(sketch, part, [key]), standing)


def _split_off(sketch: Sketch, part: Part, gone: set[Key], standing: Standing) -> None:
    is_whole = gone.issuperset(sketch.own_keys(part))
    if is_whole and part is sketch.parts[0]:
        raise RefusalError("something must stay required: add a link first, and mark that")
    position = sketch.parts.index(part)
    if standing is Standing.FORBIDDEN:
        if any(uses(each) & gone for each in sketch.parts[position + 1 :]):
            raise RefusalError("an optional part hangs on it: remove that, or make it required")
        branches.drop_columns(sketch, gone)
    if is_whole:
        _host(sketch, part).conditions.append(part)
        sketch.parts.remove(part)
        part.standing = standing
        return
    moving = [each for each in part.conditions if uses(each) & gone]
    new = Part(standing, branches.take_out(sketch, part, gone), moving)
    part.conditions = [each for each in part.conditions if not uses(each) & gone]
    if standing is Standing.FORBIDDEN:
        part.conditions.append(new)
    else:
        sketch.parts.insert(position + 1, new)


def _host(sketch: Sketch, part: Part) -> Part:
    """The part that it hangs on."""
    earlier, needed = sketch.seen_from(part)[:-1], uses(part)
    hosts = (each for each in reversed(earlier) if needed.intersection(sketch.own_keys(each)))
    return sketch.parent(part) or next(hosts, earlier[0])


def _require_own_names(sketch: Sketch, part: Part) -> None:
    """Outside its `exists`, a name may be another entity's."""
    own = sketch.own_keys(part)
    others = {each.name for key, each in sketch.elements.items() if key not in own}
    for name in filter(None, (sketch.elements[key].name for key in own)):
        if name in others:
            raise RefusalError(f"another part has a `{name}` too: rename one of them first")
