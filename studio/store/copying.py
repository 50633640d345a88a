"""A batch as the text that `COPY` reads. It numbers type sets and properties as it goes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import repeat
from typing import Any, TypeAlias, TypeVar

import msgspec
import numpy as np
from numpy.typing import NDArray

from compiler.sql.catalog import Catalog
from compiler.temporal.instants import BEGINNING, FOREVER, Instant
from studio.store.origins import Origins
from studio.store.outline import Outline
from studio.store.records import ABSENT, Batch, Bounds

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
Mentioning: TypeAlias = Callable[[Sequence[str]], tuple[Sequence[int], Sequence[str]]]
_NULL = "\\N"
_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})
_STAMPS_KEPT = 200_000
_ENCODER = msgspec.json.Encoder(decimal_format="number")


def copy_lines(columns: Sequence[Iterable[str]]) -> str:
    return "\n".join([*map("\t".join, zip(*columns, strict=False)), ""])


def copy_text(column: Sequence[str]) -> Sequence[str]:
    is_plain = not any(map("".join(column).__contains__, "\\\t\n\r"))
    return column if is_plain else [each.translate(_ESCAPES) for each in column]


def copy_numbers(column: NDArray[np.int64]) -> Sequence[str]:
    """0 is null."""
    text = _ENCODER.encode_lines(column.tolist()).decode().split()
    return text if column.all() else [_NULL if each == "0" else each for each in text]


class Copying:
    def __init__(self, catalog: Catalog, now: Instant, outline: Outline) -> None:
        self._outline = outline
        self._type_sets = {urls: number for number, urls in catalog.type_sets.items()}
        self._keys, self._now = dict(catalog.property_keys), now
        self._openings, self._closings = {BEGINNING: "["}, {FOREVER: ")"}
        self.history_start = FOREVER

    @property
    def catalog(self) -> Catalog:
        return Catalog({number: urls for urls, number in self._type_sets.items()}, self._keys)

    def text(
        self, batch: Batch, positions: range, numbering: Mentioning, origins: Origins | None
    ) -> str:
        """Its columns are those of the table `staged`. It adds the rows to the outline too."""
        known, (starts, ends) = self._type_sets, batch.transaction
        numbers = {
            urls: known.setdefault(urls, len(known) + 1) if urls else 0
            for urls in dict.fromkeys(batch.types)
        }
        type_sets = _spread(batch.types, numbers)
        files = {
            f: str(origins.number(f)) if origins else _NULL for f in dict.fromkeys(batch.files)
        }
        kinds = set(starts)
        self.history_start = min({self.history_start, *kinds} - {BEGINNING})
        believed = batch.transaction
        if BEGINNING in kinds:
            believed = Bounds([self._now if each == BEGINNING else each for each in starts], ends)
        own, sources, targets = map(numbering, (batch.ids, batch.sources, batch.targets))
        self._outline.add(
            (*batch.decision, *believed),
            entity=own[0],
            source=sources[0],
            target=targets[0],
            type_set=type_sets,
        )
        columns: tuple[Iterable[str], ...] = (
            _ENCODER.encode_lines(positions).decode().split(),
            *(own[1], sources[1], targets[1]),
            _spread(batch.types, {urls: str(n or _NULL) for urls, n in numbers.items()}),
            self._ranges(batch.decision),
            self._ranges(believed),
            _spread(starts, {each: "f" if each == BEGINNING else "t" for each in kinds}),
            self._properties(batch),
            _spread(batch.files, files),
        )
        return copy_lines(columns)

    def _ranges(self, bounds: Bounds) -> Iterable[str]:
        if len(self._openings) + len(self._closings) > _STAMPS_KEPT:
            self._openings, self._closings = {BEGINNING: "["}, {FOREVER: ")"}
        starts = _stamped(bounds.starts, self._openings, "[{}")
        return [
            *map(",".join, zip(starts, _stamped(bounds.ends, self._closings, "{})"), strict=True))
        ]

    def _properties(self, batch: Batch) -> Iterable[str]:
        keys = self._keys
        used = {
            keys.setdefault(url, str(len(keys) + 1)): column
            for url, column in batch.properties.items()
            if any(each is not ABSENT for each in column)
        }
        if not used:
            return repeat("{}")
        lines = _ENCODER.encode_lines(map(_object_with(tuple(used)), *used.values()))
        return lines.decode().replace("\\", "\\\\").split("\n")


@lru_cache(maxsize=256)
def _object_with(keys: tuple[str, ...]) -> Callable[..., Any]:
    """Its JSON leaves out what is absent."""
    names = {f"key_{key}": key for key in keys}
    return msgspec.defstruct("Stored", list(names), rename=names, gc=False)


def _stamped(instants: Sequence[Instant], known: dict[Instant, str], form: str) -> Sequence[str]:
    with suppress(KeyError):
        return [*map(known.__getitem__, instants)]
    new = list(set(instants).difference(known))
    stamps = np.datetime_as_string(np.array(new, "datetime64[us]"), timezone="UTC")
    known.update(zip(new, map(form.format, stamps.tolist()), strict=True))
    return [*map(known.__getitem__, instants)]


def _spread(column: Sequence[_Key], values: Mapping[_Key, _Value]) -> list[_Value]:
    """`values` has just the keys of the column."""
    return (
        [*values.values()] * len(column) if len(values) == 1 else [*map(values.__getitem__, column)]
    )
