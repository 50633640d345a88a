"""The forms of a type. Each prints as a query would spell it.

Types are immutable, and equal when they are built alike. Whether two mean the same is a question
for `subtyping`.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from enum import Enum, auto
from itertools import count
from typing import Final

from compiler.diagnostics.source import Span
from compiler.values.json import dump_json
from compiler.values.kinds import Scalar, Tag

MAX_SIZE = 20_000
"""Parts of a type, when it is written out without the names of aliases expanded."""
MAX_DEPTH = 120
MAX_MEMBERS = 300


class TooComplexError(Exception):
    """A type, or the work on it, has grown past a limit."""


class Type:
    __slots__ = ("_hash", "_key", "cases", "depth", "has_generics", "has_holes", "parts", "size")

    def __init__(self, key: Hashable, parts: tuple["Type", ...] = ()) -> None:
        self.parts, self._key = parts, key
        self._hash = hash((type(self), key))
        self.cases: tuple[Type, ...] | None = None
        """Kept here by `cases.cases`."""
        self.size = self.depth = 1
        self.has_holes = self.has_generics = False
        for part in parts:
            self.size += part.size
            self.depth = max(self.depth, part.depth + 1)
            self.has_holes |= part.has_holes
            self.has_generics |= part.has_generics
        if self.size > MAX_SIZE or self.depth > MAX_DEPTH:
            raise TooComplexError

    def rebuilt(self, parts: Sequence["Type"]) -> "Type":
        """The same form around other parts."""
        return self

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            type(other) is type(self) and other._hash == self._hash and other._key == self._key
        )

    def __repr__(self) -> str:
        return str(self)


class Atom(Type):
    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name = name

    def __str__(self) -> str:
        return self.name


UNKNOWN: Final = Atom("Unknown")
NEVER: Final = Atom("Never")
BOOLEAN: Final = Atom("Boolean")
INTEGER: Final = Atom("Integer")
NUMBER: Final = Atom("Number")
STRING: Final = Atom("String")
NULL: Final = Atom("Null")
ERROR: Final = Atom("…")
"""The type of anything that has an error. It fits everywhere, so the error has no echo."""


class Union(Type):
    """Build one with `union`, or with `lattice.join` to have it simplified."""

    __slots__ = ()

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return union(*parts)

    def __str__(self) -> str:
        return " | ".join(sorted(map(_as_member, self.parts), key=lambda t: (t == "Null", t)))


class Intersection(Type):
    __slots__ = ()

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return intersection(*parts)

    def __str__(self) -> str:
        return " & ".join(sorted(map(_as_member, self.parts)))


def _as_member(type_: Type) -> str:
    return f"({type_})" if isinstance(type_, Union | Intersection | ClosureType) else str(type_)


def union(*members: Type) -> Type:
    return members[0] if len(members) == 1 else _connect(Union, members, NEVER, UNKNOWN)


def intersection(*members: Type) -> Type:
    return members[0] if len(members) == 1 else _connect(Intersection, members, UNKNOWN, NEVER)


def _connect(form: type[Type], members: Iterable[Type], neutral: Type, absorbing: Type) -> Type:
    flat = dict.fromkeys(
        [
            part
            for member in members
            for part in (member.parts if type(member) is form else [member])
        ]
    )
    flat.pop(neutral, None)
    if len(flat) < 2:
        return next(iter(flat), neutral)
    if ERROR in flat or absorbing in flat:
        return ERROR if ERROR in flat else absorbing
    if len(flat) > MAX_MEMBERS:
        raise TooComplexError
    return form(frozenset(flat), tuple(flat))


class StructType(Type):
    __slots__ = ("fields", "open", "optional")

    def __init__(
        self, fields: Mapping[str, Type], is_open: bool = False, optional: Iterable[str] = ()
    ) -> None:
        self.optional = frozenset(optional)
        """The fields that may be missing. One that is also `Never` is sure to be."""
        super().__init__(
            (is_open, frozenset(fields.items()), self.optional), tuple(fields.values())
        )
        self.fields = fields
        """In the order written, which is the order of a table's columns and nothing more."""
        self.open = is_open
        """Whether its values may have further fields."""

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return StructType(dict(zip(self.fields, parts, strict=True)), self.open, self.optional)

    def has(self, name: str) -> bool:
        """Whether every value has the field."""
        return name in self.fields and name not in self.optional

    def if_present(self, name: str) -> Type:
        """The type of a field in those values that have it."""
        return self.fields.get(name, UNKNOWN if self.open else NEVER)

    def __str__(self) -> str:
        fields = (
            f"{spelt(name)}{'?' * (name in self.optional)}: {member}"
            for name, member in self.fields.items()
        )
        return f"{'#' * self.open}({', '.join(fields) or ':'})"


def spelt(name: str) -> str:
    return name if name.isidentifier() else f"`{name}`"


class TupleType(Type):
    __slots__ = ()

    def __init__(self, *elements: Type) -> None:
        super().__init__(elements, elements)

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return TupleType(*parts)

    def __str__(self) -> str:
        return f"({', '.join(map(str, self.parts))}{',' * (len(self.parts) == 1)})"


class Container(Type):
    """A built-in type that is covariant in its one argument."""

    __slots__ = ("element",)
    name = ""

    def __init__(self, element: Type) -> None:
        super().__init__(element, (element,))
        self.element = element

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return type(self)(parts[0])

    def __str__(self) -> str:
        return f"{self.name}<{self.element}>"


class ListType(Container):
    __slots__ = ()
    name = "List"


class GraphType(Container):
    """A stream of rows read from the graph."""

    __slots__ = ()
    name = "Graph"


class KindType(Container):
    """The type of `Person` where that stands as a value."""

    __slots__ = ()
    name = "Kind"


class EntityType(Container):
    """Its argument is the type of its properties, which for `Person` is a `Stored`."""

    __slots__ = ()
    name = "Entity"

    def __str__(self) -> str:
        if isinstance(self.element, Stored):
            return self.element.owner
        return self.name if self.element is UNKNOWN else super().__str__()


class Stored(Type):
    """An object that the ontology describes. Its fields may recur, so they are found on demand."""

    __slots__ = ()

    @property
    def owner(self) -> str:
        """The name of what has this object."""
        raise NotImplementedError

    def field(self, name: str) -> Type | None:
        """The type of a field that any function can read by this name."""
        raise NotImplementedError

    def common(self, other: "Stored") -> Type:
        return self if self == other else NEVER


class DictType(Type):
    __slots__ = ("key", "value")

    def __init__(self, key: Type, value: Type) -> None:
        super().__init__((key, value), (key, value))
        self.key, self.value = key, value

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return DictType(*parts)

    def __str__(self) -> str:
        return f"Dict<{self.key}, {self.value}>"


class ClosureType(Type):
    __slots__ = ("generics", "labels", "merges", "parameters", "result")

    def __init__(
        self,
        parameters: Sequence[Type],
        result: Type,
        labels: Sequence[str] = (),
        generics: Sequence["Generic"] = (),
        merges: bool = False,
    ) -> None:
        super().__init__((*parameters, result, merges), (*parameters, result))
        self.parameters, self.result = tuple(parameters), result
        self.labels = tuple(labels)
        """The parameters' names, if known. They serve labelled calls; subtyping ignores them."""
        self.generics = tuple(generics)
        """To be shown after `fn`, in a type that is only for reading."""
        self.merges = merges
        """Whether `&` makes one function type of it and another, rather than two paths."""

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return ClosureType(parts[:-1], parts[-1], self.labels, merges=self.merges)

    def __str__(self) -> str:
        parameters = ", ".join(map(str, self.parameters))
        return f"fn{declared(self.generics)}({parameters}) -> {self.result}"


def declared(generics: Sequence["Generic"]) -> str:
    listed = (each.name if each.bound is UNKNOWN else f"{each}: {each.bound}" for each in generics)
    return f"<{', '.join(listed)}>" if generics else ""


class Opaque(Type):
    """A newtype, or a structural tag: a type that is related only to those with the same tag."""

    __slots__ = ("inner", "tag")

    def __init__(self, tag: Tag, inner: Type) -> None:
        super().__init__((tag, inner), (inner,))
        self.tag, self.inner = tag, inner

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return Opaque(self.tag, parts[0])

    def __str__(self) -> str:
        name, inner = self.tag.name, self.inner
        if not self.tag.is_structural:
            return f"{name}<{inner}>" if self.tag.is_generic else name
        is_bracketed = isinstance(inner, TupleType) or (
            isinstance(inner, StructType) and not inner.open
        )
        if inner is NULL or inner is UNKNOWN:
            return f"#{spelt(name)}{'(?)' * (inner is UNKNOWN)}"
        return f"#{spelt(name)}{inner if is_bracketed else f'({inner})'}"


class Exactly(Type):
    """The one value that a literal in a pattern stands for. No expression has this type."""

    __slots__ = ("base", "value")

    def __init__(self, value: Scalar, base: Type) -> None:
        super().__init__((value, base))
        self.value, self.base = value, base

    def __str__(self) -> str:
        return dump_json(self.value)


class Computed(Type):
    """A case whose values are known only through a wider type, and by a rule of its own."""

    __slots__ = ()

    def wider(self) -> Type:
        raise NotImplementedError

    def to_admit(self, lower: Type) -> list[tuple[Type, Type]] | None:
        """Pairs that must be subtypes for a case to lie below this. None if nothing will do."""
        return None

    def to_fit(self, upper: Type) -> list[tuple[Type, Type]] | None:
        """The same, for this to lie below a case, where `wider` would lose what matters."""
        return None


class Folded(Type):
    """It means the same as its unfolding, which may mention it."""

    __slots__ = ()

    def unfolded(self) -> Type:
        raise NotImplementedError

    def __str__(self) -> str:
        return _spelt_out(self, self.unfolded())


class Generic(Type):
    """A declared type parameter. Inside its declaration only its bound is known."""

    __slots__ = ("bound", "level", "name")

    def __init__(self, name: str, bound: Type = UNKNOWN, level: int = 0) -> None:
        super().__init__(id(self))
        self.name, self.has_generics = name, True
        self.bound = bound
        """Set after the parameter is made, since a bound may mention it."""
        self.level = level
        """How many generic closures it lies within, its own included."""

    def __str__(self) -> str:
        return self.name


class Need(Enum):
    """What it means if nothing flows into a hole."""

    NOTHING = auto()
    """It is `Never`: the type argument of a function that was given no value of it."""
    BOUND = auto()
    """It is as wide as its uses allow, or `Never` if there are none: a parameter."""
    USE = auto()
    """The same, but having no use is an error: a written `_`."""
    MENTION = auto()
    """It is `Never`, but something must at least ask about it: the element of `[]`."""


class Hole(Type):
    """A type that inference has to find."""

    __slots__ = ("level", "name", "need", "solution", "span", "subject")

    def __init__(
        self, span: Span, need: Need, level: int, name: str = "_", subject: str = ""
    ) -> None:
        super().__init__(id(self))
        self.span, self.need, self.name, self.has_holes = span, need, name, True
        self.subject = subject
        """What has this type, in words."""
        self.level = level
        """It cannot mention a `Generic` of a higher level."""
        self.solution: Type | None = None

    def __str__(self) -> str:
        return self.name if self.solution in (None, NEVER, ERROR) else str(self.solution)


@dataclass(eq=False)
class Definition:
    """A named type. The body is set last, so that it can mention the name."""

    name: str
    parameters: tuple[Generic, ...] = ()
    body: Type = ERROR
    is_recursive: bool = False
    is_built_in: bool = False
    """True for `List` and its like, which stand for their body without keeping a name."""
    hidden: int = 0
    """How many of the last parameters stand for variables around the declaration."""
    is_inferred: bool = False
    """Then no declaration says what its name means, so it is shown with its body."""

    def __call__(self, *arguments: Type) -> "Alias":
        return Alias(self, arguments)


class Alias(Type):
    """A definition applied to arguments. It means the same as its unfolding."""

    __slots__ = ("definition",)

    def __init__(self, definition: Definition, arguments: Sequence[Type]) -> None:
        super().__init__((definition, *arguments), tuple(arguments))
        self.definition = definition

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return Alias(self.definition, parts)

    def __str__(self) -> str:
        if self.definition.is_inferred:
            return _spelt_out(self, self.definition.body)
        shown = self.parts[: len(self.parts) - self.definition.hidden]
        return self.definition.name + (f"<{', '.join(map(str, shown))}>" if shown else "")


_AROUND: ContextVar[dict[Type, str] | None] = ContextVar("around", default=None)
"""The types that are being spelt out. One gets a name when it is met inside itself."""
_DEEPEST_SPELT = 24
_MOST_NAMED = 4


def _spelt_out(type_: Type, body: Type) -> str:
    around = _AROUND.get() or {}
    named = [*filter(None, around.values())]
    if type_ in around:
        names = (f"R{number if number > 1 else ''}" for number in count(1))
        around[type_] = around[type_] or next(each for each in names if each not in named)
        return around[type_]
    if len(around) == _DEEPEST_SPELT or len(named) == _MOST_NAMED:
        return "…"
    around[type_], token = "", _AROUND.set(around)
    try:
        text = str(body)
    finally:
        _AROUND.reset(token)
        name = around.pop(type_)
    return f"(rec {name} = {text})" if name else text


def optional(type_: Type) -> Type:
    return union(type_, NULL)
