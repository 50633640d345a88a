"""The ways to a new tab."""

import re
from pathlib import Path

from compiler.diagnostics.source import Syntax
from compiler.plan.inputs import GivenInputs
from studio.engine.query import SUFFIXES, syntax_of
from studio.errors import StudioError
from studio.files import read_text
from studio.model.document import Document
from studio.model.history import Run
from studio.model.likeness import query_like, query_of_type
from studio.model.session import Session

_JEXPR = re.compile(r'\s*(/[/*]|"|\[\s*["\[/]|\{\s*("#|/))')


def open_new(session: Session) -> None:
    session.tabs.add(Document(name="New query"), keeps_current=bool(session.document.text.strip()))


def open_file(
    session: Session, path: Path, syntax: Syntax | None = None, *, keeps_current: bool = False
) -> bool:
    """False if it cannot be read, which is then reported."""
    path = path.absolute()
    session.notified.emit(None)
    try:
        if known := session.tabs.holding(path):
            session.tabs.select(known)
        else:
            session.tabs.add(
                Document(read_text(path), syntax or syntax_of(path), path),
                keeps_current=keeps_current,
            )
    except StudioError as error:
        session.report(error)
        return False
    session.desk.files.add(str(path))
    return True


def open_run(session: Session, run: Run) -> None:
    document = Document(run.text, run.syntax, name="From the history")
    document.folder, document.inputs = (
        Path(run.folder) if run.folder else None,
        GivenInputs(typed=run.inputs),
    )
    document.time, document.is_on_example = run.time, run.is_on_example
    session.tabs.add(document)


def open_type(session: Session, base: str) -> None:
    if ontology := session.ontology():
        name = ontology.title(ontology.newest[base])
        session.tabs.add(Document(query_of_type(base, ontology), name=name))


def open_likeness(session: Session) -> None:
    if frame := session.frame:
        try:
            text = query_like(frame, session.selection.within(frame.scene.graph))
        except StudioError as error:
            session.report(error)
        else:
            session.tabs.add(Document(text, name="More like this"), keeps_current=True)


def is_query_file(path: Path) -> bool:
    """A `.json` file is J-Expr if it starts with a call or one of its keys, and otherwise data."""
    if path.suffix.lower() != ".json":
        return path.suffix.lower() in SUFFIXES
    try:
        return bool(_JEXPR.match(read_text(path, most_bytes=1 << 16)))
    except StudioError:
        return True  # opening it then says why
