"""The streams inside a value."""

from collections.abc import Callable

from compiler.values.kinds import Key, StructValue, Value, Wrapped
from compiler.vm.code import Stream


def map_streams(value: Value, change: Callable[[Stream], Value]) -> Value:
    def changed(part: Value) -> Value:
        match part:
            case Stream():
                return change(part)
            case list():
                return [changed(member) for member in part]
            case tuple():
                return tuple([changed(member) for member in part])
            case StructValue(fields):
                return StructValue({name: changed(member) for name, member in fields.items()})
            case Wrapped(tag, inner):
                return Wrapped(tag, changed(inner))
            case dict() if type(part) is dict:
                return {changed_key(key): changed(member) for key, member in part.items()}
        return part

    def changed_key(key: str | Key) -> str | Key:
        return key if isinstance(key, str) else Key(changed(key.value), key.identity)

    return changed(value)
