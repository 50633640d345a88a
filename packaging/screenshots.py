"""Writes the pictures in docs/ from the real window. Run it with the Python in `.venv`.

With no screen, put `xvfb-run --server-args="-screen 0 1600x1000x24"` before the command.
"""

import asyncio
import os
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication
from qasync import QSelectorEventLoop

from studio.model.examples import examples
from studio.model.session import Session
from studio.model.workspaces import Standard
from studio.ui.application import configure
from studio.ui.window import Window

DOCS = Path(__file__).parents[1] / "docs"


async def capture(window: Window, theme: str, example: str, row: int) -> None:
    window.appearance.choose(theme)
    window.session.show_example(next(each for each in examples() if each.file == example))
    while window.session.activity:
        await asyncio.sleep(0.05)
    window.docks.results.table.selectRow(row)
    await asyncio.sleep(0.5)
    window.grab().save(str(DOCS / f"studio-{theme}.png"))


async def capture_all(window: Window) -> None:
    await capture(window, "light", "welcome.hql", row=1)
    await capture(window, "dark", "owners.hql", row=2)
    await window.session.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["HASHQL_HOME"] = home
        application = QApplication([])
        configure(application)
        with QSelectorEventLoop(application) as loop:
            asyncio.set_event_loop(loop)
            studio = Window(Session(Standard.EXAMPLE))
            studio.resize(1400, 860)
            studio.docks.arrange()
            studio.show()
            loop.run_until_complete(capture_all(studio))
