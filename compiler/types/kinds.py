"""The forms of a type. Each prints as a query would spell it."""

from dataclasses import dataclass, field
from enum import Enum
from typing import Final, TypeAlias

from compiler.ontology.schemas import Shape


class Atom(Enum):
    UNKNOWN = "Unknown"
    BOOLEAN = "Boolean"
    INTEGER = "Integer"
    NUMBER = "Number"
    STRING = "String"
    NULL = "Null"

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True, slots=True)
class Union:
    """Build one with `lattice.join`, which keeps its members flat and unrelated."""

    members: "frozenset[Type]"

    def __str__(self) -> str:
        names = sorted(map(str, self.members), key=lambda name: (name == "Null", name))
        return " | ".join(names) or "Never"


@dataclass(frozen=True, slots=True, eq=False)
class StructType:
    fields: "tuple[tuple[str, Type], ...]"
    """In the order written, which is the order of a table's columns and nothing more."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StructType) and set(self.fields) == set(other.fields)

    def __hash__(self) -> int:
        return hash(frozenset(self.fields))

    def __str__(self) -> str:
        return f"({', '.join(f'{name}: {member}' for name, member in self.fields) or ':'})"


@dataclass(frozen=True, slots=True)
class TupleType:
    elements: "tuple[Type, ...]"

    def __str__(self) -> str:
        return f"({', '.join(map(str, self.elements))}{',' * (len(self.elements) == 1)})"


@dataclass(frozen=True, slots=True)
class ListType:
    element: "Type"

    def __str__(self) -> str:
        return f"List<{self.element}>"


@dataclass(frozen=True, slots=True)
class DictType:
    key: "Type"
    value: "Type"

    def __str__(self) -> str:
        return f"Dict<{self.key}, {self.value}>"


@dataclass(frozen=True, slots=True)
class GraphType:
    """A stream of rows read from the graph."""

    element: "Type"

    def __str__(self) -> str:
        return f"Graph<{self.element}>"


@dataclass(frozen=True, slots=True)
class EntityOf:
    """An entity that has one of these ontology types. Subtypes are listed, so `<=` is subtyping."""

    urls: frozenset[str]
    names: frozenset[str] = field(compare=False)

    def __str__(self) -> str:
        return " | ".join(sorted(self.names))


@dataclass(frozen=True, slots=True)
class ObjectOf:
    """An object inside a property. Its fields are looked up on demand, since they may recur."""

    url: str
    position: int
    name: str = field(compare=False)
    shape: Shape = field(compare=False)

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, slots=True)
class Generic:
    """A parameter of a signature."""

    name: str
    bound: "Type" = Atom.UNKNOWN

    def __str__(self) -> str:
        return self.name


Type: TypeAlias = (
    Atom
    | Union
    | StructType
    | TupleType
    | ListType
    | DictType
    | GraphType
    | EntityOf
    | ObjectOf
    | Generic
)

UNKNOWN: Final = Atom.UNKNOWN
BOOLEAN: Final = Atom.BOOLEAN
INTEGER: Final = Atom.INTEGER
NUMBER: Final = Atom.NUMBER
STRING: Final = Atom.STRING
NULL: Final = Atom.NULL
NEVER: Final = Union(frozenset())
"""Also the type of anything that has an error: it fits everywhere, so the error has no echo."""
