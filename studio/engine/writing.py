"""Every change to a store but an import: made, or only tried to see what it would do."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace

import psycopg

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.ontology.schemas import OntologyError, Schema
from compiler.ontology.validation import Validator
from compiler.pipeline import Compilation
from compiler.plan.planner import Strategy
from compiler.stdlib.graph.edits import Edit
from compiler.temporal.axes import NOW, AxesRequest
from compiler.temporal.instants import Instant, format_timestamp
from compiler.vm.rows import Wishes
from compiler.vm.writes import edits_of
from studio.engine.answering import Answering
from studio.engine.host import StoreHost
from studio.engine.query import Query
from studio.engine.threads import CheckIn
from studio.errors import PROBLEMS_SHOWN, StudioError
from studio.store.channel import Channel
from studio.store.editing import EditsRefusedError, write_edits
from studio.store.log import Effect, read_effect, read_entries
from studio.store.notes import Note
from studio.store.snapshot import open_snapshot
from studio.store.store import Store
from studio.store.vocabulary import READ_VOCABULARY, Vocabulary
from studio.store.writer import Writer, Written, open_writer


@dataclass(frozen=True)
class Edits:
    description: str
    edits: Sequence[Edit]


@dataclass(frozen=True)
class NewTypes:
    description: str
    schemas: Sequence[Schema]


@dataclass(frozen=True)
class Undo:
    time: Instant


@dataclass(frozen=True)
class Program:
    query: Query
    request: AxesRequest


Intent = Edits | NewTypes | Undo | Program


@dataclass(frozen=True)
class Receipt:
    intent: Intent
    """For a program that has run, the edits that it came to."""
    basis: Instant | None
    """The last write before it."""
    time: Instant | None = None
    """None if it changes nothing."""
    effect: Effect = field(default_factory=Effect)
    compilation: Compilation | None = None
    """Of a program. If that has errors, nothing was changed."""


@dataclass(frozen=True)
class Terms:
    reason: str = ""
    is_trial: bool = False
    most_entities: int | None = None
    """For the receipt to tell of."""
    previewed: Receipt | None = None
    """With one, it is refused if anyone has written since."""


def write(store: Store, intent: Intent, terms: Terms, check_in: CheckIn) -> Receipt:
    with (
        open_writer(store, check_in) as writer,
        closing(Channel(writer.connection, check_in)) as channel,
    ):
        basis = next((each.time for each in read_entries(channel, 1)), None)
        if terms.previewed and terms.previewed.basis != basis:
            raise StudioError("write::outdated", "someone has written since this was previewed")
        receipt = Receipt(intent, basis)
        if isinstance(intent, Program):
            receipt = _run(store, intent, receipt, check_in)
        receipt = _make(writer, channel, receipt, terms)
        check_in()
        if terms.is_trial or receipt.time is None:
            raise psycopg.Rollback
    return receipt


def _run(store: Store, program: Program, receipt: Receipt, check_in: CheckIn) -> Receipt:
    """It has the writer's turn, so what it reads cannot change before it writes."""
    if program.request.transaction is not NOW:
        message = "a write changes what is believed now, so its transaction time must be `now`"
        raise StudioError("write::past-belief", message)
    with open_snapshot(store, check_in) as snapshot:
        host = StoreHost(lambda: snapshot, check_in)
        outcome = Answering(program.query, program.request, host, may_write=True).rows(
            Wishes(), Strategy()
        )
    result, text = outcome.result, program.query.source.text.strip()
    edits = list(edits_of(result.rows, result.axes)) if result else []
    return replace(receipt, intent=Edits(text, edits), compilation=outcome.compilation)


def _make(writer: Writer, channel: Channel, receipt: Receipt, terms: Terms) -> Receipt:
    try:
        time = _written(writer, channel, receipt.intent, terms.reason).time
    except EditsRefusedError as error:
        if not (compilation := receipt.compilation):
            raise
        found = (*compilation.diagnostics, *_diagnostics(error))
        return replace(receipt, compilation=replace(compilation, diagnostics=found))
    if time is None:
        return receipt
    [row] = writer.connection.execute(READ_VOCABULARY)
    effect = read_effect(channel, Vocabulary.from_row(row), time, terms.most_entities, True)
    return replace(receipt, time=time, effect=effect)


def _written(writer: Writer, channel: Channel, intent: Intent, reason: str) -> Written:
    if isinstance(intent, Edits):
        return write_edits(writer, intent.edits, Note(intent.description, reason))
    if isinstance(intent, NewTypes):
        try:
            ontology = writer.ontology.extended(intent.schemas)
            Validator(ontology)  # finds malformed constraints
        except OntologyError as error:
            raise StudioError("write::refused", str(error)) from None
        return writer.write(ontology, (), Note(intent.description, reason))
    assert isinstance(intent, Undo)
    stamp, entries = format_timestamp(intent.time), read_entries(channel, 1, intent.time)
    if not entries or entries[0].time != intent.time:
        raise StudioError("write::no-such-transaction", f"no transaction has the time {stamp}")
    if entries[0].has_history:
        message = "an import of recorded history cannot be undone: nothing was believed before it"
        raise StudioError("write::refused", message)
    what = entries[0].description
    what = (
        f"Redo: {what[6:]}" if what.startswith("Undo: ") else f"Undo: {what.removeprefix('Redo: ')}"
    )
    return writer.undo(intent.time, Note(what, reason, intent.time))


def _diagnostics(error: EditsRefusedError) -> Iterator[Diagnostic]:
    for edit, problem in error.blamed[:PROBLEMS_SHOWN]:
        assert edit.span
        yield Diagnostic(error.code, edit.span, str(problem), note=error.headline)
