"""A write is one instruction, which puts its recipe and its values together."""

from compiler.plan.lowering.context import Lowering
from compiler.plan.mir import Instruction
from compiler.resolve import hir
from compiler.resolve.traversal import read_from_outside, walk
from compiler.stdlib.graph.writes import ID_OF, End, New, Recipe, Setting
from compiler.types.cases import cases
from compiler.types.kinds import EntityType


def lower_write(lowering: Lowering, node: hir.Write) -> Instruction:
    values, urls = list[Instruction](), lowering.typing.written_urls

    def value(part: hir.Node) -> int:
        values.append(lowering.value(part))
        return len(values) - 1

    def entity(part: hir.Node) -> int:
        values.append(lowering.emit(ID_OF, part.span, lowering.value(part)))
        return len(values) - 1

    def new(creation: hir.Creation) -> New:
        given = [(name, value(each)) for name, each in creation.fields]
        return New(
            creation.span,
            tuple(dict.fromkeys(url for _, url in creation.types if url)),
            next((position for name, position in given if name not in urls), None),
            tuple([(urls[name][0], position) for name, position in given if name in urls]),
        )

    def setting(each: hir.Assignment) -> Setting:
        path = tuple([urls[name] for name in each.path if name in urls])
        return Setting(each.span, entity(each.subject), path, value(each.value))

    def is_entity(part: hir.Node) -> bool:
        return all(isinstance(case, EntityType) for case in cases(lowering.type_of(part)))

    places = {each.variable: End(False, entity(each)) for each in node.ends}
    places |= {each.variable: End(True, number) for number, each in enumerate(node.creations)}
    # A group has no row whose entities could be read, and is itself what tells writes apart.
    is_grouped = any(part in lowering.computed for part in walk(node))
    read = read_from_outside(node) if node.creations and not is_grouped else []
    recipe = Recipe(
        node.span,
        tuple(map(new, node.creations)),
        {
            places[each.link.variable].position: (
                places[each.source.variable],
                places[each.target.variable],
            )
            for each in node.pattern.connections
        },
        tuple(map(setting, node.assignments)),
        tuple([(each.span, entity(each)) for each in node.archived]),
        tuple([entity(each) for each in read if is_entity(each)]),
    )
    return lowering.emit(recipe.implementation, node.span, *values)
