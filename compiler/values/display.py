"""Values as short text for people."""

from compiler.values.json import dump_json, to_json
from compiler.values.kinds import (
    Entity,
    Properties,
    StructValue,
    Unprintable,
    Value,
    Wrapped,
    plain_key,
)


def display(value: Value) -> str:
    """For a table cell: an entity shows as its label, and a string bare."""
    return value if isinstance(value, str) else _nested(value)


def _nested(value: Value) -> str:
    match value:
        case Entity():
            return value.label
        case Unprintable():
            return str(value)
        case Wrapped(tag, None) if tag.is_structural:
            return f"#{tag.name}"
        case Wrapped(tag, inner) if tag.is_structural:
            is_bracketed = isinstance(inner, StructValue | tuple)
            return f"#{tag.name}{_nested(inner) if is_bracketed else f'({_nested(inner)})'}"
        case Wrapped(tag, inner) if not tag.shown:
            return display(inner)
        case Wrapped(tag, None) if not tag.is_generic:
            return tag.name
        case Wrapped(tag, inner):
            is_bracketed = isinstance(inner, StructValue)
            return (
                f"{tag.name}{_nested(inner)}" if is_bracketed else f"{tag.name}({_nested(inner)})"
            )
        case StructValue(fields):
            members = (f"{name}: {_nested(member)}" for name, member in fields.items())
            return f"({', '.join(members)})"
        case Properties():
            return _nested(value.by_name())
        case dict():
            entries = (f"{_nested(plain_key(key))}: {_nested(each)}" for key, each in value.items())
            return f"{{{', '.join(entries)}}}"
        case tuple():
            return f"({', '.join(map(_nested, value))}{',' * (len(value) == 1)})"
        case list():
            return f"[{', '.join(map(_nested, value))}]"
    return dump_json(to_json(value))
