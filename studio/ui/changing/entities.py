"""The forms that add, edit and archive entities, and that run a query's writes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QFormLayout, QFrame, QLineEdit, QScrollArea, QWidget

from compiler.diagnostics.wording import printable, shortened
from compiler.ontology.ontology import Ontology
from compiler.stdlib.graph.edits import new_id
from compiler.temporal.axes import NOW, AxesRequest, Period, Time
from compiler.temporal.intervals import ALWAYS
from compiler.values.kinds import Json
from studio.engine.writing import Intent, Program
from studio.model import entity_edits
from studio.model.entity_edits import Field, Subject, fields_of, text_of
from studio.ui.changing.dialog import Form
from studio.ui.changing.when import IntervalFields, WhenFields
from studio.ui.text import plain_label, tooltip

_TALLEST = 300
_LONGEST_TEXT = 2**24


def _rows(owner: QWidget) -> QFormLayout:
    rows = QFormLayout(owner)
    rows.setContentsMargins(0, 0, 0, 0)
    return rows


class PropertyFields(QScrollArea):
    def __init__(self, on_edit: Callable[[], None]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._on_edit = on_edit
        self.inputs: dict[Field, QLineEdit] = {}

    def show_fields(self, fields: Sequence[Field], values: Mapping[str, Json]) -> None:
        rows, self.inputs = _rows(page := QWidget()), {}
        for field in fields:
            text, shown = self._input(field)
            text.setMaxLength(_LONGEST_TEXT)
            text.setText(text_of(values.get(field.key)))
            text.setCursorPosition(0)
            text.setPlaceholderText(
                f"{field.hint}{', or empty for none' * (not field.is_required)}"
            )
            text.textChanged.connect(lambda _: self._on_edit())
            shown.setAccessibleName(field.name)
            shown.setToolTip(tooltip(field.about) if field.about else "")
            rows.addRow(plain_label(f"{printable(field.name)}{' *' * field.is_required}"), shown)
            self.inputs[field] = text
        if not fields:
            rows.addRow(plain_label("It has no properties.", tone="muted"))
        self.setWidget(page)
        self.setFixedHeight(min(page.sizeHint().height() + 2, _TALLEST))

    def _input(self, field: Field) -> tuple[QLineEdit, QWidget]:
        text = QLineEdit()
        if not field.choices:
            return text, text
        choices = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        choices.setLineEdit(text)
        choices.addItems(field.choices)
        return text, choices

    def texts(self) -> dict[Field, str]:
        return {field: each.text() for field, each in self.inputs.items()}


class EditForm(Form):
    def __init__(
        self, subject: Subject, ontology: Ontology, instant: Time, focus: str = ""
    ) -> None:
        super().__init__()
        self._subject, self.properties = subject, PropertyFields(self.touch)
        self.properties.show_fields(fields_of(subject.types, ontology), subject.properties)
        self.when = WhenFields(
            instant, subject.during, ("It changed at", "It was recorded wrongly"), self.touch
        )
        rows = _rows(self)
        rows.addRow(self.properties)
        rows.addRow("&When", self.when)
        inputs = self.properties.inputs
        if first := next((inputs[f] for f in inputs if focus in ("", f.name)), None):
            self.setFocusProxy(first)
            first.selectAll()

    def intent(self) -> Intent:
        return entity_edits.assignments(self._subject, self.properties.texts(), self.when.value())


class IntervalForm(Form):
    def __init__(self, subject: Subject) -> None:
        super().__init__()
        self._subject, self.interval = subject, IntervalFields(subject.during, self.touch)
        _rows(self).addRow("This version was true", self.interval)
        self.setFocusProxy(self.interval.start)

    def intent(self) -> Intent:
        return entity_edits.moved_interval(self._subject, self.interval.value())


class ArchiveForm(Form):
    def __init__(self, subjects: Sequence[Subject], instant: Time) -> None:
        super().__init__()
        self._subjects, during = subjects, subjects[0].during if len(subjects) == 1 else ALWAYS
        self.when = WhenFields(instant, during, ("It ended at", "It did not exist"), self.touch)
        _rows(self).addRow("&When", self.when)

    def intent(self) -> Intent:
        return entity_edits.archival(self._subjects, self.when.value())


class ProgramForm(Form):
    def __init__(self, program: Program, instant: Time) -> None:
        super().__init__()
        self._program = program
        self.when = WhenFields(
            instant, ALWAYS, ("From the instant", "Over the interval"), self.touch
        )
        _rows(self).addRow("&Decision time", self.when)

    def intent(self) -> Intent:
        when = self.when.value()
        is_now = self.when.instant.text().strip().lower() == "now"
        decision = Period(*when[0]) if isinstance(when, tuple) else NOW if is_now else when
        return replace(self._program, request=AxesRequest(decision))


class AddForm(Form):
    def __init__(
        self,
        ontology: Ontology,
        types: Sequence[str],
        instant: Time,
        candidates: Mapping[str, str] | None = None,
        ends: Sequence[str] = (),
    ) -> None:
        """For a link, `candidates` has the labels of some entities, by id."""
        super().__init__()
        self._ontology, self._new_id = ontology, new_id()
        self.type, self.id = QComboBox(), QLineEdit(placeholderText="Empty to have one made")
        for url in types:
            self.type.addItem(printable(ontology.title(url)), url)
        self.properties, rows = PropertyFields(self.touch), _rows(self)
        self.when = WhenFields(instant, ALWAYS, ("It began at", "It existed"), self.touch)
        rows.addRow("&Type", self.type)
        self.ends = (
            []
            if candidates is None
            else [self._end(candidates, each) for each in (*ends, "", "")[:2]]
        )
        for label, end in zip(("&From", "T&o"), self.ends, strict=False):
            rows.addRow(label, end)
        rows.addRow("&Id", self.id)
        rows.addRow("&When", self.when)
        rows.addRow(self.properties)
        self.setFocusProxy(self.type)
        self.type.currentIndexChanged.connect(self._show_type)
        self.id.textChanged.connect(self.touch)
        self._show_type()

    def _end(self, candidates: Mapping[str, str], chosen: str) -> QComboBox:
        box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for id_, label in candidates.items():
            box.addItem(printable(f"{shortened(label)} ({shortened(id_, 40)})"), id_)
        box.setCurrentIndex(box.findData(chosen))
        if text := box.lineEdit():
            text.setPlaceholderText("One on the canvas, or the id of any entity")
        box.currentTextChanged.connect(self.touch)
        return box

    def _show_type(self) -> None:
        typed = {field.key: text for field, text in self.properties.texts().items()}
        self.properties.show_fields(fields_of([self.type.currentData()], self._ontology), typed)
        self.touch()

    def intent(self) -> Intent:
        ids = [
            box.itemData(box.findText(box.currentText())) or box.currentText().strip()
            for box in self.ends
        ]
        return entity_edits.creation(
            self.id.text().strip() or self._new_id,
            self.type.currentData(),
            self.type.currentText(),
            (ids[0], ids[1]) if ids else None,
            self.properties.texts(),
            self.when.value(),
        )
