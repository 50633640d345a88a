"""The form for a new type, or for the next version of one."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QSpinBox, QTabWidget

from compiler.diagnostics.wording import listing
from compiler.ontology.builtin import LINK
from compiler.ontology.drafts import (
    LinkDraft,
    PropertyDraft,
    TypeDraft,
    data_type_choices,
    schemas_of,
)
from compiler.ontology.ontology import Ontology
from studio.engine.writing import Intent, NewTypes
from studio.ui.changing.dialog import Form
from studio.ui.changing.rows import Input, Rows, choice
from studio.ui.text import plain_label, tooltip

_NO_LIMIT = 0


class TypeForm(Form):
    def __init__(self, draft: TypeDraft, ontology: Ontology) -> None:
        super().__init__()
        self._draft, self._ontology, self._data_types = draft, ontology, data_type_choices(ontology)
        newest = {base: url for base, url in ontology.newest.items() if url != LINK}
        titles = sorted((ontology.title(url), base) for base, url in newest.items())
        self._types = {base: title for title, base in titles}
        self._links = {
            b: title for b, title in self._types.items() if newest[b] in ontology.link_types
        }
        parents = {
            base: title
            for base, title in self._types.items()
            if (base in self._links) == draft.is_link
            and draft.base not in ontology.entity_types[newest[base]].lineage
        }
        self.title = QLineEdit(
            draft.title, placeholderText="Such as Works At" if draft.is_link else "Such as Person"
        )
        self.description = QLineEdit(draft.description)
        self.parent_type = choice({"": "Nothing"} | parents, draft.parent)
        headings = ("Name", "Holds", "Limits", "List", "Required")
        self.properties = Rows("Property", headings, self._property, PropertyDraft(), self.touch)
        self.links = Rows(
            "Link",
            ("Link type", "To", "At least", "At most"),
            self._link,
            LinkDraft(""),
            self.touch,
        )
        self.joins = Rows("Pair", ("From", "To"), self._join, ("", ""), self.touch)
        self.links.add.setEnabled(bool(self._links))
        self.joins.add.setEnabled(bool(self._types))
        self._arrange()
        self._fill()

    def _arrange(self) -> None:
        self.pages, rows = QTabWidget(), QFormLayout(self)
        self.pages.setMinimumHeight(230)
        self.pages.setAccessibleName("Parts of the type")
        if self._draft.is_link:
            self.pages.addTab(self.joins, "What It &Joins")
        self.pages.addTab(self.properties, "&Properties")
        self.pages.addTab(self.links, "&Links That Leave It")
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addRow("&Name", self.title)
        rows.addRow("&Description", self.description)
        rows.addRow("&Inherits from", self.parent_type)
        rows.addRow(self.pages)
        if self._draft.parent:
            closed = self._ontology.entity_types[self._ontology.newest[self._draft.parent]]
            names = listing(map(self._ontology.property_names.__getitem__, closed.slots))
            self.pages.setTabToolTip(
                self.pages.indexOf(self.properties), tooltip(f"It also inherits {names or 'none'}.")
            )
        if self._draft.base:
            rows.addRow(
                plain_label(
                    "Entities of the earlier versions stay as they are, and valid.", "muted"
                )
            )
        self.setFocusProxy(self.title)
        for signal in (
            self.title.textChanged,
            self.description.textChanged,
            self.parent_type.currentIndexChanged,
        ):
            signal.connect(self.touch)

    def _fill(self) -> None:
        draft = self._draft
        starting = [] if draft.is_link else [PropertyDraft("Name", is_required=True)]
        pairs = [("", "")] * bool(draft.is_link and self._types)
        for rows, items in (
            (self.properties, draft.properties if draft.base else starting),
            (self.links, draft.links),
            (self.joins, draft.joins if draft.base else pairs),
        ):
            for item in items:
                rows.append(item)

    def _property(self, draft: PropertyDraft) -> Sequence[Input]:
        limits, is_list, is_required = (
            QLineEdit(placeholderText="0..100, or a, b, c"),
            QCheckBox(),
            QCheckBox(),
        )
        limits.setToolTip("A range for a number, or the texts that are allowed. Empty for any.")
        is_list.setChecked(draft.is_list)
        is_required.setChecked(draft.is_required)
        holds = choice(
            ({} if draft.data_type else {"": "As it is"}) | self._data_types, draft.data_type
        )
        return QLineEdit(draft.title), holds, limits, is_list, is_required

    def _link(self, draft: LinkDraft) -> Sequence[Input]:
        least = QSpinBox(maximum=9999, value=draft.least)
        most = QSpinBox(maximum=9999, value=draft.most or _NO_LIMIT)
        most.setSpecialValueText("any")
        return (
            choice(self._links, draft.link),
            choice({"": "Anything"} | self._types, draft.target),
            least,
            most,
        )

    def _join(self, ends: tuple[str, str]) -> Sequence[Input]:
        plain_first = sorted(self._types, key=self._links.__contains__)
        return [choice({base: self._types[base] for base in plain_first}, each) for each in ends]

    def intent(self) -> Intent:
        draft = replace(
            self._draft,
            title=self.title.text(),
            description=self.description.text(),
            parent=self.parent_type.currentData(),
            properties=[
                PropertyDraft._make([*row, was.key])
                for was, row in self.properties.values()
                if row[0].strip()
            ],
            links=[LinkDraft._make([*row[:-1], row[-1] or None]) for _, row in self.links.values()],
            joins=[(source, target) for _, (source, target) in self.joins.values()],
        )
        what = "a new version of" if draft.base else "the type"
        return NewTypes(f"Add {what} {draft.title.strip()}", schemas_of(draft, self._ontology))
