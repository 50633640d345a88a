"""`graph::head`."""

from dataclasses import dataclass

from compiler.stdlib.function import Function, Implementation, overload, planned, quick
from compiler.stdlib.graph import ontology
from compiler.stdlib.graph.temporal import AXES
from compiler.stdlib.kernel import T
from compiler.stdlib.module import module
from compiler.types.kinds import UNKNOWN, Definition, EntityType, GraphType, KindType
from compiler.values.kinds import Unprintable

GRAPH = Definition("Graph", (T,), GraphType(T), is_built_in=True)
KIND = Definition("Kind", (T,), KindType(T), is_built_in=True)
EVERY_ENTITY = GraphType(EntityType(UNKNOWN))
"""The checker puts in its place the types that the ontology allows there."""


@dataclass(frozen=True, slots=True)
class Kind(Unprintable):
    """An entity type as a value."""

    name: str
    urls: frozenset[str]

    def __str__(self) -> str:
        return self.name


HAS_KIND = Implementation(quick(lambda entity, kind: not kind.urls.isdisjoint(entity.type_urls)))

ENTITIES = Function(
    ("entities",),
    "The entities of a type, or all of them. Given axes, it has each version that lies in those.",
    (
        overload({"type": KindType(T)}, GraphType(T), planned),
        overload({"axes": AXES()}, EVERY_ENTITY, planned),
        overload({"type": KindType(T), "axes": AXES()}, GraphType(T), planned),
        overload({}, EVERY_ENTITY, planned),
    ),
)

MODULE = module("head", ENTITIES, *ontology.HEADS)
