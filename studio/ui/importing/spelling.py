"""How one file is written. Each field shows what was detected until the user says otherwise."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QLineEdit, QWidget

from studio.formats.import_options import DateOrder, DecimalMark, Escape, FileOptions, TimeUnit
from studio.formats.preview import Preview

_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "mac_roman": "Mac Roman",
    "cp850": "DOS",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp949": "Korean",
}
_FIELDS: dict[str, tuple[str, Mapping[Any, str]]] = {
    "encoding": ("&Encoding", _ENCODINGS),
    "separator": (
        "&Separator",
        {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Space"},
    ),
    "escape": ("&Quote escape", {Escape.DOUBLED: 'Twice: ""', Escape.BACKSLASH: 'Backslash: \\"'}),
    "header_row": ("&Header row", {line: f"Line {line}" for line in range(1, 31)}),
    "footer_rows": ("&Footer rows", {count: str(count) for count in range(11)}),
    "decimal": (
        "Deci&mal",
        {DecimalMark.POINT: "Point: 1,234.5", DecimalMark.COMMA: "Comma: 1.234,5"},
    ),
    "date_order": (
        "&Date order",
        {
            DateOrder.DAY_FIRST: "Day first",
            DateOrder.MONTH_FIRST: "Month first",
            DateOrder.YEAR_FIRST: "Year first",
        },
    ),
    "time_unit": ("Time &unit", {each: each.capitalize() for each in TimeUnit}),
}
_OF_TEXT = ("encoding", "separator", "escape")


class SpellingFields(QWidget):
    def __init__(self, say: Callable[..., None]) -> None:
        super().__init__()
        self._say, self.title = say, QLineEdit()
        self.title.setToolTip("The type of the rows that have none in a `type` column")
        self.title.editingFinished.connect(
            lambda: say(entity_type=self.title.text().strip() or None)
        )
        self.boxes = {name: QComboBox() for name in _FIELDS}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        labelled: list[tuple[str, QWidget]] = [
            ("&Type", self.title),
            *((_FIELDS[name][0], box) for name, box in self.boxes.items()),
        ]
        for place, (text, widget) in enumerate(labelled):
            row, column = divmod(place, 3)
            (label := QLabel(text)).setBuddy(widget)
            widget.setAccessibleName(text.replace("&", ""))
            grid.addWidget(label, row, 2 * column)
            grid.addWidget(widget, row, 2 * column + 1)
            grid.setColumnStretch(2 * column + 1, 1)
        for name, box in self.boxes.items():
            box.addItems(["Detect", *_FIELDS[name][1].values()])
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.currentIndexChanged.connect(partial(self._choose, name))

    def show_file(self, preview: Preview, said: FileOptions) -> None:
        self.title.setEnabled(bool(preview.title))
        self.title.setPlaceholderText(preview.title)
        if not self.title.hasFocus():
            self.title.setText(said.entity_type or "")
        for name, box in self.boxes.items():
            choices, own, found = (
                _FIELDS[name][1],
                getattr(said, name),
                getattr(preview.options, name),
            )
            word = choices.get(
                found.removesuffix("-sig") if name == "encoding" and found else found, found
            )
            with QSignalBlocker(box):
                box.setItemText(0, f"{word} (detected)" if word and own is None else "Detect")
                box.setCurrentIndex(0 if own is None else 1 + list(choices).index(own))
            is_grid = name in (*_OF_TEXT, "header_row", "footer_rows")
            applies = bool(preview.title) and (
                not is_grid or (found if name in _OF_TEXT else preview.options.header_row)
            )
            box.setEnabled(bool(applies or (preview.problem and not preview.title)))

    def _choose(self, name: str, index: int) -> None:
        self._say(**{name: list(_FIELDS[name][1])[index - 1] if index else None})
