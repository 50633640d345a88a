"""The pictures in docs/. `packaging/screenshots` runs this; the test suite does not."""

import json
import os
import tempfile
from pathlib import Path

import pytest
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication

from studio.model.workspaces import Standard
from tests.support.building import Hand, follow_the_tutorial

DOCS = Path(__file__).parents[3] / "docs"


@pytest.fixture(scope="session")
def qapp_args():
    """Qt's stand-in for a screen is too small for the menus to open where they would."""
    screen = {
        "name": "one",
        "width": 1920,
        "height": 1200,
        "logicalDpi": 96,
        "logicalBaseDpi": 96,
        "dpr": 1,
    }
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump({"screens": [screen]}, file)
        file.flush()
        os.environ["QT_QPA_PLATFORM"] = f"offscreen:configfile={file.name}"
        yield ["hashql"]


def opened(open_window, width, height):
    user = open_window(Standard.EXAMPLE)
    user.window.resize(width, height)
    user.choose("Reset Panels")
    return user


def capture(user, name):
    """With the menu or the dialog that is open."""
    user.qtbot.wait(600)
    picture = user.window.grab()
    with QPainter(picture) as painter:
        for each in filter(
            None, (QApplication.activeModalWidget(), QApplication.activePopupWidget())
        ):
            corner = user.window.mapFromGlobal(each.mapToGlobal(each.rect().topLeft()))
            painter.drawPixmap(corner, each.grab())
            painter.setPen(user.window.appearance.theme.muted)
            painter.drawRect(each.rect().translated(corner))
    assert picture.save(str(DOCS / f"{name}.png"))


def test_the_window(open_window):
    user = opened(open_window, 1400, 880)
    capture(user, "studio-light")
    for choice in ("Dark", "Builder", "Subtypes and directions"):
        user.choose(choice)
    user.wait()
    user.docks.results.table.selectRow(2)
    capture(user, "studio-dark")


def test_the_tutorial(open_window):
    user = opened(open_window, 1280, 780)
    for name in follow_the_tutorial(Hand(user)):
        capture(user, f"tutorial-{name}")
