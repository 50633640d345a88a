"""The rows of tables as batches of versions."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import compress, count
from operator import not_

import msgspec

from compiler.diagnostics.wording import listing, nearest
from compiler.ontology.matching import properties_called, types_called, with_urls
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import base_url
from compiler.ontology.validation import Validator
from compiler.temporal.instants import BEGINNING, FOREVER, Instant
from compiler.values.json import to_json
from studio.errors import Problem
from studio.formats.import_options import TIMES
from studio.formats.tables.dates import plain_instants
from studio.formats.tables.survey import Survey
from studio.formats.tables.table import NO_TYPE, SEVERAL, Chunk, Names
from studio.formats.tables.values import Converted, PropertyReader, Spelling
from studio.store.records import ABSENT, Batch, Bounds, Cell, picked, rows_by

_ENCODER = msgspec.json.Encoder(decimal_format="number", order="sorted")


class LinkNames:
    """Ids made from content, so that importing a file again names the same links."""

    def __init__(self) -> None:
        self._repeats: dict[int, int] = {}

    def fill(self, batch: Batch) -> list[str]:
        ids, bases = list(batch.ids), {urls: [*map(base_url, urls)] for urls in set(batch.types)}
        for row in compress(count(), map(not_, ids)):
            own = ((key, column[row]) for key, column in batch.properties.items())
            content = (
                *(bases[batch.types[row]], batch.sources[row], batch.targets[row]),
                {key: v if type(v) is str else to_json(v) for key, v in own if v is not ABSENT},
                *(batch.decision.starts[row], batch.decision.ends[row]),
            )
            digest = hashlib.sha256(_ENCODER.encode(content)).hexdigest()[:16]
            number = int(digest, 16)
            repeat = self._repeats[number] = self._repeats.get(number, 0) + 1
            ids[row] = f"link-{digest}" if repeat == 1 else f"link-{digest}-{repeat}"
        return ids


class TableReader:
    def __init__(
        self, survey: Survey, validator: Validator, ontology: Ontology, links: LinkNames
    ) -> None:
        self._survey, self._table, self._links = survey, survey.table, links
        self._validator, self._ontology = validator, ontology
        self._types, self._column = cache(self._find_types), cache(self._find_column)
        self._times = {
            meaning: self._time_reader(position, BEGINNING if "from" in meaning else FOREVER)
            for meaning, position in self._table.meanings.items()
            if meaning in TIMES
        }
        self._faults: dict[int, Problem] = {}

    def batches(self, on_rows: Callable[[int], None]) -> Iterator[Batch | Problem]:
        for chunk in self._table.chunks():
            on_rows(len(chunk.lines))
            yield from chunk.problems
            if chunk.lines:
                batch, faults, self._faults = self._batch(chunk), self._faults, {}
                yield from faults.values()
                if len(faults) < len(chunk.lines):
                    yield _without(batch, set(faults)) if faults else batch

    def _fail(self, chunk: Chunk, row: int, cause: str, position: int | None) -> None:
        self._faults.setdefault(row, self._table.problem(chunk.lines[row], cause, position))

    def _batch(self, chunk: Chunk) -> Batch:
        table, names = self._table, self._table.names(chunk)
        self._check_names(chunk, names)
        properties: dict[str, Sequence[Cell]] = {}
        urls: dict[str, tuple[str, ...]] = {}
        for name, rows in rows_by(names.types).items():
            if isinstance(found := self._types(name), str):
                for row in rows:
                    self._fail(chunk, row, found, table.meanings.get("type"))
                found = ()
            urls[name] = found
            for position in table.properties:
                self._add_values(chunk, name, rows, position, properties)
        starts, ends, *believed = (self._instants(chunk, meaning) for meaning in TIMES)
        if min(believed[1]) < FOREVER:
            for row, (start, end) in enumerate(zip(*believed, strict=True)):
                if start == BEGINNING and end < FOREVER:
                    cause = "a row with a `transaction_to` needs a `transaction_from` too"
                    self._fail(chunk, row, cause, table.meanings["transaction_to"])
        batch = Batch(
            [table.name] * len(chunk.lines),
            chunk.lines,
            names.ids,
            list(map(urls.__getitem__, names.types)),
            names.sources,
            names.targets,
            properties,
            Bounds(starts, ends),
            Bounds(*believed),
        )
        return batch if all(names.ids) else batch._replace(ids=self._links.fill(batch))

    def _check_names(self, chunk: Chunk, names: Names) -> None:
        ids, _, sources, targets = names
        if (all(sources) and all(targets)) or (all(ids) and not any(sources) and not any(targets)):
            return
        meanings = self._table.meanings
        for row, (own, source, target) in enumerate(zip(ids, sources, targets, strict=True)):
            if bool(source) != bool(target) or not (own or source or "id" in meanings):
                self._fail(
                    chunk, row, "a link needs both ends", meanings["target" if source else "source"]
                )
            elif not (own or source):
                self._fail(chunk, row, "an entity that is not a link needs an id", meanings["id"])

    def _add_values(
        self,
        chunk: Chunk,
        name: str,
        rows: Sequence[int],
        position: int,
        properties: dict[str, Sequence[Cell]],
    ) -> None:
        if not any(cells := picked(chunk.columns[position], rows)):
            return
        if isinstance(found := self._column(name, position), str):
            for row in compress(rows, cells):
                self._fail(chunk, row, found, position)
            return
        key, reader = found
        values = reader.read(cells)
        self._report(chunk, reader.converted.causes, rows, position)
        if len(rows) == len(chunk.lines) and key not in properties:
            properties[key] = values
            return
        column = properties[key] = list(properties.get(key) or [ABSENT] * len(chunk.lines))
        for row, value in zip(rows, values, strict=True):
            column[row] = column[row] if value is ABSENT else value

    def _time_reader(self, position: int, unbounded: Instant) -> Converted[Instant]:
        spelling = Spelling(self._survey, "", position)
        return Converted(partial(spelling.time, unbounded=unbounded), unbounded)

    def _instants(self, chunk: Chunk, meaning: str) -> Sequence[Instant]:
        position, unbounded = (
            self._table.meanings.get(meaning),
            BEGINNING if "from" in meaning else FOREVER,
        )
        if position is None:
            return [unbounded] * len(chunk.lines)
        if plain := plain_instants(chunk.columns[position], unbounded):
            return plain
        converted = self._times[meaning]
        instants = list(map(converted.__getitem__, chunk.columns[position]))
        self._report(chunk, converted.causes, range(len(instants)), position)
        return instants

    def _report(
        self, chunk: Chunk, causes: dict[str, str], rows: Sequence[int], position: int
    ) -> None:
        """One flag settles all the ambiguous cells of a column, so they get one message."""
        asking = next((cause for cause in causes.values() if " --" in cause), "")
        for row in rows if causes else ():
            if cause := causes.get(chunk.columns[position][row]):
                self._fail(chunk, row, asking if " --" in cause else cause, position)
        causes.clear()

    def _find_types(self, name: str) -> tuple[str, ...] | str:
        """Their URLs, or why there are none."""
        if name == NO_TYPE:
            return ()
        parts = [name] if types_called(name, self._ontology) else name.split(SEVERAL)
        found = [types_called(part.strip(), self._ontology) for part in parts]
        for part, urls in zip(parts, found, strict=True):
            if len(urls) > 1:
                return f"several types are called `{part}`; write {listing(urls, 'or')}"
            if not urls:
                titles = list(map(self._ontology.title, self._ontology.all_types))
                is_default = name == self._table.title and not self._table.options.entity_type
                advice = (
                    " (with no `type` column, the file's name is the type; --type gives another)"
                )
                return (
                    f"the ontology has no type `{part}`{_hint(part, titles)}{advice * is_default}"
                )
        return tuple(sorted({url for [url] in found}))

    def _find_column(self, type_name: str, position: int) -> tuple[str, PropertyReader] | str:
        ontology, name, urls = (
            self._ontology,
            self._table.properties[position],
            self._types(type_name),
        )
        if isinstance(urls, str) or not urls:
            return f"a row of the type `{NO_TYPE}` can have no properties"
        slots = {
            key: slot for url in urls for key, slot in ontology.entity_types[url].slots.items()
        }
        title = SEVERAL.join(map(ontology.title, urls))
        match properties_called(name, slots, ontology):
            case [key]:
                kinds, formats = (
                    self._validator.json_kinds(slots[key]),
                    self._validator.formats(slots[key]),
                )
                finish = partial(with_urls, shape=slots[key], ontology=ontology)
                return key, PropertyReader(
                    self._survey, type_name, position, kinds, formats, finish
                )
            case []:
                hint = _hint(name, [ontology.property_names[key] for key in slots])
                advice = f"to leave it out: --column {position + 1}=ignore"
                return f"`{title}` has no such property{hint} ({advice})"
            case keys:
                return f"`{title}` has several such properties; write {listing(keys, 'or')}"


def _without(batch: Batch, faulty: set[int]) -> Batch:
    rows = [row for row in range(len(batch.ids)) if row not in faulty]
    return Batch(
        *(picked(batch.files, rows), picked(batch.lines, rows), picked(batch.ids, rows)),
        *(picked(batch.types, rows), picked(batch.sources, rows), picked(batch.targets, rows)),
        {key: picked(column, rows) for key, column in batch.properties.items()},
        Bounds(*(picked(side, rows) for side in batch.decision)),
        Bounds(*(picked(side, rows) for side in batch.transaction)),
    )


def _hint(name: str, known: list[str]) -> str:
    if suggestion := nearest(name, known):
        return f"; did you mean `{suggestion}`?"
    return f"; it has {listing(sorted(set(known)))}" if known else ""
