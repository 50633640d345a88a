"""A module: names in three universes, so that a value, a type and a module may share one."""

from dataclasses import dataclass, field
from enum import Enum
from typing import TypeAlias

from compiler.diagnostics.source import Span
from compiler.stdlib.function import Function, Implementation, Overload, quick
from compiler.types.cases import cases
from compiler.types.kinds import NULL, ClosureType, Definition, Generic, Opaque, Type
from compiler.values.kinds import Tag, Value, Wrapped


class Universe(Enum):
    VALUE = "value"
    TYPE = "type"
    MODULE = "module"

    __hash__ = object.__hash__  # Enum's own is written in Python, and every name is looked up by it


class SpecialForm(Enum):
    IF = "if"
    CASE = "case"
    IS = "is"
    AS = "as"
    LET = "let"
    REC = "rec"
    TYPE = "type"
    NEWTYPE = "newtype"
    USE = "use"
    FN = "fn"
    INPUT = "input"
    ACCESS = "access"
    INDEX = "index"
    CHECKED_ACCESS = "?."
    TAG = "#"
    OPTIONAL = "?"
    COMPREHENSION = "<-"
    MERGE = "merge"
    MERGE_DEEP = "merge_deep"
    WITHOUT = "without"


class Connective(Enum):
    """It makes a type of any number of others."""

    UNION = "Union"
    INTERSECTION = "Intersection"
    CLOSURE = "Closure"


@dataclass(frozen=True, slots=True)
class Newtype:
    """A type of the library, with its constructor. Calling it makes a value."""

    tag: Tag
    definition: Definition

    def __call__(self, value: Value = None) -> Wrapped:
        return Wrapped(self.tag, value)

    def of(self, *arguments: Type) -> Type:
        return self.definition(*arguments)


def newtype(name: str, inner: Type, *parameters: Generic, shown: bool = True) -> Newtype:
    tag = Tag(name, bool(parameters), shown)
    return Newtype(tag, Definition(name, parameters, Opaque(tag, inner)))


def constructor(
    tag: Tag, definition: Definition, arguments: tuple[Type, ...], inner: Type
) -> Function:
    """It takes no argument if the type wraps `Null`."""
    parameters = [] if cases(inner) == (NULL,) else [inner]
    signature = ClosureType(parameters, definition(*arguments), ["value"] * len(parameters))
    generics = definition.parameters[: len(definition.parameters) - definition.hidden]
    only = Overload(generics, signature, Implementation(quick(tag)))
    return Constructor((tag.name,), f"Makes a value of the type `{tag.name}`.", (only,))


class Constructor(Function):
    __slots__ = ()


Name: TypeAlias = tuple[Universe, str]


@dataclass(eq=False)
class Module:
    name: str
    items: dict[Name, object] = field(default_factory=dict)
    """Functions, special forms, types and modules; in a user's module, variables too."""

    def names(self, universe: Universe) -> list[str]:
        return [name for own, name in self.items if own is universe]

    def get(self, universe: Universe, name: str, named_at: Span) -> object:
        """`named_at` is where to report what goes wrong, if the item has to be loaded."""
        return self.items.get((universe, name))


def module(name: str, *items: "Function | Definition | Newtype | Module") -> Module:
    made = Module(name)
    for item in items:
        match item:
            case Function():
                made.items |= {(Universe.VALUE, each): item for each in item.names}
            case Newtype(tag, definition):
                inner = definition.body.parts[0]
                made.items[Universe.TYPE, tag.name] = definition
                made.items[Universe.VALUE, tag.name] = constructor(
                    tag, definition, definition.parameters, inner
                )
            case Definition():
                made.items[Universe.TYPE, item.name] = item
            case Module():
                made.items[Universe.MODULE, item.name] = item
    return made
