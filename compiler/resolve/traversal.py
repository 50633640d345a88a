"""Questions about the shape of the HIR."""

from collections.abc import Iterator, Sequence

from compiler.resolve import hir


def children(node: hir.Node) -> Sequence[hir.Node]:
    parts: Sequence[hir.Node | None] = ()
    match node:
        case hir.Apply():
            parts = [argument.value for argument in node.arguments]
        case hir.Call():
            parts = [node.callee, *(argument.value for argument in node.arguments)]
        case hir.Closure(body=only) | hir.Ascription(value=only) | hir.Access(subject=only):
            parts = [only]
        case hir.Test(value=only) | hir.Tagged(value=only) | hir.Payload(subject=only):
            parts = [only]
        case hir.Case():
            parts = [node.subject, *(arm.body for arm in node.arms)]
        case hir.Reshape():
            parts = node.operands
        case hir.Block():
            parts = [*(binding.value for binding in node.bindings), node.body]
        case hir.If():
            parts = [node.test, node.then, node.otherwise]
        case hir.Input():
            parts = [node.default]
        case hir.Index():
            parts = [node.subject, node.key]
        case hir.Record():
            parts = [value for _, value in node.fields]
        case hir.Tuple() | hir.List():
            parts = node.elements
        case hir.Dict():
            parts = [part for entry in node.entries for part in entry]
        case hir.Match():
            conditions = (pattern.condition for pattern in node.patterns)
            parts = [*conditions, node.result, *(key.value for key in node.order), node.limit]
        case hir.Write():
            fields = (value for each in node.creations for _, value in each.fields)
            assigned = (part for each in node.assignments for part in (each.subject, each.value))
            parts = [*node.ends, *fields, *assigned, *node.archived]
    return [part for part in parts if part]


def walk(root: hir.Node) -> Iterator[hir.Node]:
    waiting = [root]
    while waiting:
        yield (node := waiting.pop())
        waiting += children(node)


def variables_in(root: hir.Node) -> Iterator[hir.Variable]:
    """Each that it reads, or that a pattern in it mentions."""
    return (variable for node in walk(root) for variable in variables_of(node))


def variables_of(node: hir.Node) -> Sequence[hir.Variable]:
    """The same, without its parts."""
    if isinstance(node, hir.Match):
        return [each.variable for pattern in node.patterns for each in pattern.mentions]
    return (node.variable,) if isinstance(node, hir.Reference) else ()


def annotations_of(node: hir.Node) -> Sequence[hir.Annotation]:
    match node:
        case hir.Reference() | hir.Apply():
            return node.type_arguments
        case hir.Ascription() | hir.Input():
            return (node.annotation,)
        case hir.Closure():
            written = (*(each for _, each in node.parameters), node.result)
            return [each for each in written if each]
    return ()


def read_from_outside(root: hir.Node) -> list[hir.Reference]:
    """A use of each variable that it does not bind. A pattern binds anew each that it names."""
    found: dict[hir.Variable, hir.Reference] = {}
    waiting = [(root, frozenset[hir.Variable]())]
    while waiting:
        node, bound = waiting.pop()
        match node:
            case hir.Reference() if node.variable not in bound:
                found.setdefault(node.variable, node)
            case hir.Closure():
                bound |= {variable for variable, _ in node.parameters}
                bound |= {node.itself} if node.itself else set()
            case hir.Case():
                bound |= {arm.variable for arm in node.arms}
            case hir.Block():
                bound |= {binding.variable for binding in node.bindings}
            case hir.Match():
                named = (each.variable for each in node.patterns[0].mentions)
                bound |= {*named, *node.variables, *node.fields}
        waiting += [(child, bound) for child in reversed(children(node))]
    return list(found.values())


def is_same(one: hir.Node, other: hir.Node) -> bool:
    """Whether both are the same names, fields, calls and constants."""
    match one, other:
        case hir.Reference(), hir.Reference():
            return one.variable is other.variable
        case hir.Constant(), hir.Constant():
            return type(one.value) is type(other.value) and one.value == other.value
        case hir.Access(), hir.Access():
            return one.field.text == other.field.text and is_same(one.subject, other.subject)
        case hir.Apply(), hir.Apply() if one.function is other.function:
            labels = [
                [each.label and each.label.text for each in n.arguments] for n in (one, other)
            ]
            return labels[0] == labels[1] and all(map(is_same, children(one), children(other)))
    return one is other
