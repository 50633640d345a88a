"""Material Design icons, from the font that `qtawesome` ships.

That package is not imported, since it takes a third of a second to load all of Qt.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPainter, QPixmap

_SIZES = (16, 18, 32, 36, 54)


def icon(name: str, colour: QColor, disabled: QColor | None = None) -> QIcon:
    (family, characters), made = _font(), QIcon()
    modes = {QIcon.Mode.Normal: colour, QIcon.Mode.Disabled: disabled or colour}
    for size in _SIZES:
        for mode, ink in modes.items():
            picture, font = QPixmap(size, size), QFont(family)
            picture.fill(Qt.GlobalColor.transparent)
            font.setPixelSize(round(size * 0.9))
            font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
            with QPainter(picture) as painter:
                painter.setFont(font)
                painter.setPen(ink)
                painter.drawText(
                    picture.rect(), Qt.AlignmentFlag.AlignCenter, chr(int(characters[name], 16))
                )
            made.addPixmap(picture, mode)
    return made


def font_files() -> tuple[Path, Path]:
    """The font, and the list of its names."""
    package = find_spec("qtawesome")
    assert package and package.submodule_search_locations  # noqa: PT018
    folder = Path(package.submodule_search_locations[0], "fonts")
    font, names = (next(folder.glob(f"materialdesignicons6*{end}")) for end in (".ttf", ".json"))
    return font, names


@cache
def _font() -> tuple[str, dict[str, str]]:
    font, names = font_files()
    [family] = QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(font)))
    return family, json.loads(names.read_bytes())
