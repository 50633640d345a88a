"""A batch as the text that `COPY` reads. It numbers type sets and properties as it goes."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import repeat
from typing import Any

import msgspec
import numpy as np

from compiler.sql.catalog import Catalog
from compiler.temporal.instants import BEGINNING, FOREVER, Instant
from studio.store.origins import Origins
from studio.store.records import ABSENT, Batch, Bounds

_NULL = "\\N"
_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})
_ENCODER = msgspec.json.Encoder(decimal_format="number")


class Copying:
    def __init__(self, catalog: Catalog, now: Instant) -> None:
        self._type_sets = {urls: number for number, urls in catalog.type_sets.items()}
        self._keys, self._now = dict(catalog.property_keys), now
        self.history_start = FOREVER

    @property
    def catalog(self) -> Catalog:
        return Catalog({number: urls for urls, number in self._type_sets.items()}, self._keys)

    def text(self, batch: Batch, positions: range, origins: Origins | None) -> str:
        """Its columns are those of the table `incoming`."""
        numbers, (starts, ends) = self._type_sets, batch.transaction
        type_sets = {
            urls: str(numbers.setdefault(urls, len(numbers) + 1)) if urls else _NULL
            for urls in dict.fromkeys(batch.types)
        }
        files = {
            f: str(origins.number(f)) if origins else _NULL for f in dict.fromkeys(batch.files)
        }
        self.history_start = min({self.history_start, *starts} - {BEGINNING})
        believed = Bounds([self._now if each == BEGINNING else each for each in starts], ends)
        columns: tuple[Iterable[str], ...] = (
            map(str, positions),
            *map(_names, (batch.ids, batch.sources, batch.targets)),
            map(type_sets.__getitem__, batch.types),
            _ranges(batch.decision),
            _ranges(believed),
            ["f" if each == BEGINNING else "t" for each in starts],
            self._properties(batch),
            map(files.__getitem__, batch.files),
        )
        return "\n".join(map("\t".join, zip(*columns, strict=False))) + "\n"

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


def _names(column: Sequence[str]) -> Sequence[str]:
    joined = "".join(column)
    if any(map(joined.__contains__, "\\\t\n\r")):
        column = [each.translate(_ESCAPES) for each in column]
    return column if all(column) else [each or _NULL for each in column]


def _ranges(bounds: Bounds) -> Iterable[str]:
    instants = list({*bounds.starts, *bounds.ends} - {BEGINNING, FOREVER})
    stamps = np.datetime_as_string(np.array(instants, "datetime64[us]"), timezone="UTC").tolist()
    text = {BEGINNING: "", FOREVER: "", **dict(zip(instants, stamps, strict=True))}
    return [f"[{text[start]},{text[end]})" for start, end in zip(*bounds, strict=True)]
