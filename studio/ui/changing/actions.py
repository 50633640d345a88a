"""The ways to change the graph. Each opens a dialog, and none runs an event loop of its own."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from compiler.diagnostics.wording import printable, shortened
from compiler.ontology.builtin import LINK
from compiler.ontology.drafts import TypeDraft, draft_of
from compiler.ontology.ontology import Ontology
from compiler.temporal.axes import Axis, Time
from studio.engine.writing import Intent, Program
from studio.model.entity_edits import Subject
from studio.model.session import Notice, Session
from studio.ui.changing.dialog import ChangeDialog, Fixed, Form
from studio.ui.changing.entities import AddForm, ArchiveForm, EditForm, IntervalForm, ProgramForm
from studio.ui.changing.types import TypeForm

_MOST_CANDIDATES = 2_000
_UNDOING = "An undo is a new transaction that restores the earlier belief. The log keeps both."


class ChangeActions(QObject):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        session.changing.proposed.connect(self._review)

    @property
    def _ontology(self) -> Ontology:
        return self._session.ontology() or Ontology()

    @property
    def _instant(self) -> Time:
        return self._session.timeline.times[Axis.DECISION]

    def _subjects(self) -> list[Subject]:
        """In the order in which they were selected."""
        if not (frame := self._session.frame):
            return []
        entities = self._session.selection.within(frame.scene.graph).tolist()
        return [subject for each in entities if (subject := Subject.of(frame, each))]

    def _open(self, title: str, form: Form) -> None:
        if any(each.isVisible() for each in self._window.findChildren(ChangeDialog)):
            return form.deleteLater()
        ChangeDialog(self._window, self._session, printable(shortened(title, 80)), form).open()
        return form.setFocus()

    def _review(self, intent: Intent) -> None:
        if isinstance(intent, Program):
            self._open("Run a Query That Writes", ProgramForm(intent, self._instant))
        else:
            self._open("Undo", Fixed(intent, _UNDOING))

    def edit(self, focus: str = "") -> None:
        for subject in self._subjects()[:1]:
            self._open(
                f"Edit {subject.label}", EditForm(subject, self._ontology, self._instant, focus)
            )

    def correct_interval(self) -> None:
        for subject in self._subjects()[:1]:
            self._open(f"Correct the Interval of {subject.label}", IntervalForm(subject))

    def archive(self) -> None:
        if subjects := self._subjects():
            what = subjects[0].label if len(subjects) == 1 else f"{len(subjects):,} Entities"
            self._open(f"Archive {what}", ArchiveForm(subjects, self._instant))

    def add(self, base: str) -> None:
        url = self._ontology.newest[base]
        self.add_link(url) if url in self._ontology.link_types else self.add_entity(url)

    def add_entity(self, first: str = "") -> None:
        if types := self._types(is_link=False):
            types.sort(key=first.__ne__)
            self._open("Add an Entity", AddForm(self._ontology, types, self._instant))

    def add_link(self, first: str = "") -> None:
        """Between the first two that are selected, in a direction and of a type that fit."""

        def fits(link: str, ends: list[Subject]) -> bool:
            joins, (source, target, *_) = self._ontology.joins[link], [*ends, None, None]
            reached = [joins[url] for url in (source.types if source else joins) if url in joins]
            return any(not target or not each.isdisjoint(target.types) for each in reached)

        if not (types := self._types(is_link=True)):
            return
        ends = self._subjects()[:2]
        if not any(fits(link, ends) for link in types if first in ("", link)):
            ends.reverse()
        types.sort(key=lambda link: (link != first, not fits(link, ends)))
        candidates = {each.id: each.label for each in ends}
        if frame := self._session.frame:
            shown = frame.found.nonzero()[0][:_MOST_CANDIDATES].tolist()
            shown.sort(key=lambda each: (frame.scene.graph.is_link[each], frame.label(each)))
            candidates |= {frame.scene.graph.ids[each]: frame.label(each) for each in shown}
        ids = [each.id for each in ends]
        self._open("Add a Link", AddForm(self._ontology, types, self._instant, candidates, ids))

    def _types(self, is_link: bool) -> list[str]:
        ontology = self._ontology
        newest = (url for url in ontology.newest.values() if url != LINK)
        if not (found := [url for url in newest if (url in ontology.link_types) == is_link]):
            text = f"There is no {'link ' * is_link}type yet."
            offer = (f"New {'Link ' * is_link}Type…", lambda: self.new_type(is_link))
            self._session.notified.emit(Notice(text, offer=offer))
        return sorted(found, key=ontology.title)

    def new_type(self, is_link: bool) -> None:
        self._open(f"New {'Link ' * is_link}Type", TypeForm(TypeDraft(is_link), self._ontology))

    def new_version(self, base: str) -> None:
        draft = draft_of(base, self._ontology)
        self._open(f"New Version of {draft.title}", TypeForm(draft, self._ontology))
