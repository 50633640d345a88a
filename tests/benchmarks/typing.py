"""Typing into a query of 300 lines, with the builder and completion at work; and the first frame.

Each figure stands beside the least that it could be: a bare text field, one compilation, and a
bare Qt window.
"""

import asyncio
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPlainTextEdit
from qasync import QSelectorEventLoop

from studio.engine import query
from studio.model import assistant
from studio.model.launch import Launch
from studio.model.session import Session
from studio.model.workspaces import Standard
from studio.ui.application import configure
from studio.ui.window import Window
from tests.benchmarks.window import longest_stall

BLOCK = """\
// Rule {n}
let yearly_{n} = (rent: Number) -> rent * 12 + {n};
let tenants_{n} = match (p: Person) -[t: Tenancy]-> (c: Company)
  where yearly_{n}(t.rent) > 9000 && starts_with(c.name, "M")
  return (name: p.name, born: p.birth_year);
let total_{n} = total_{last} + count(tenants_{n});
"""
TEXT = (
    "let total_0 = 0;\n"
    + "".join(BLOCK.format(n=n, last=n - 1) for n in range(1, 50))
    + """\
match (p: Person) -[t: Tenancy]-> (c: Company),
      (t) -[:Occupancy]-> (home: Property)
where t.rent > 900

return (name: p.name, all: total_49)"""
)
PHRASES = (" && starts_with(home.adress, p.name)", " && c.founded < p.birth_yaer", " && home.")
BURSTS = 30
FIRST_FRAME = """
import os, sys
from PySide6.QtWidgets import QApplication, QMainWindow
QMainWindow.paintEvent = lambda *_: (print(flush=True), os._exit(0))
if sys.argv[1:] == ["bare"]:
    application, window = QApplication([]), QMainWindow()
    window.show()
    application.exec()
from studio.cli.main import main
main()
"""


class Painted(QObject):
    """Tells when a widget has next been painted."""

    def __init__(self, widget):
        super().__init__(widget)
        self._event = asyncio.Event()
        widget.installEventFilter(self)

    def eventFilter(self, _, event):
        if event.type() is QEvent.Type.Paint:
            QTimer.singleShot(0, self._event.set)
        return False

    async def next(self):
        self._event.clear()
        await self._event.wait()


async def type_out(editor, painted, text, chance, note):
    """A key counts from when it was due, so one that waits for the Qt thread is charged for it."""
    for character in text:
        due = time.perf_counter() + chance.uniform(0.03, 0.09)
        await asyncio.sleep(due - time.perf_counter())
        started = min(due, time.perf_counter())
        QTest.keyClicks(editor, character)
        await painted.next()
        note(started, time.perf_counter())
    return started


async def in_the_studio():
    session, chance, keys, waits, busy = Session(Standard.EXAMPLE), random.Random(0), [], [], []
    window = Window(session)
    window.resize(1440, 900)
    asyncio.get_running_loop().call_soon(window.start, Launch())
    await asyncio.sleep(0.2)
    await longest_stall(session)

    def compile_and_note(*given):
        started = time.perf_counter()
        try:
            return query.compile_with(*given)
        finally:
            busy.append((started, time.perf_counter()))

    assistant.compile_with = compile_and_note
    window.docks.bring_up(window.docks.builder)
    editor, checked = window.docks.editor, asyncio.Event()
    painted, place = Painted(editor.viewport()), TEXT.index("\n\nreturn (name: p.name, all") + 1
    session.tabs.checked.connect(checked.set)
    for burst in range(BURSTS):
        session.document.rewrite(TEXT)
        editor.select(place, place)
        await asyncio.sleep(0.3)
        phrase = PHRASES[burst % len(PHRASES)]
        last = await type_out(editor, painted, phrase, chance, lambda *key: keys.append(key))
        while session.document.compilation.source.text != session.document.text:
            checked.clear()
            await checked.wait()
        editor.viewport().update()  # an underline that stays as it was needs no painting
        await painted.next()
        waits.append(time.perf_counter() - last)
        assert window.docks.queries.page.marks.problems
        QTest.keyClick(editor, Qt.Key.Key_Escape)

    alone = []
    for _ in range(15):
        started = time.perf_counter()
        query.compile_with(session.document.query, session.ontology, lambda: None)
        alone.append(time.perf_counter() - started)
    window.close()
    await session.close()
    during = [end - start for start, end in keys if any(a <= start <= b for a, b in busy)]
    return during, waits, statistics.median(alone)


async def in_a_bare_field():
    editor, keys = QPlainTextEdit(TEXT), []
    editor.resize(440, 300)
    editor.show()
    await asyncio.sleep(0.2)
    painted, note = Painted(editor.viewport()), lambda start, end: keys.append(end - start)
    await type_out(editor, painted, "".join(PHRASES), random.Random(0), note)
    return keys


def first_frame(*arguments):
    def once():
        started = time.perf_counter()
        command = [sys.executable, "-c", FIRST_FRAME, *arguments]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as process:
            assert process.stdout.readline()
            return time.perf_counter() - started

    return statistics.median(once() for _ in range(7))


def percentile_95(seconds):
    return statistics.quantiles(seconds, n=20)[-1]


def main():
    assert TEXT.count("\n") + 1 == 300
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(QT_QPA_PLATFORM="offscreen", HASHQL_HOME=folder)
        # There is no server at that address, so none is left behind.
        start, bare_start = first_frame("--db", f"host={folder}"), first_frame("bare")
        application = QApplication([])
        configure(application)
        with QSelectorEventLoop(application) as loop:
            keys, waits, compiling = loop.run_until_complete(in_the_studio())
            bare_keys = loop.run_until_complete(in_a_bare_field())
    print(f"{len(keys)} keys came while the compiler was busy; {len(waits)} pauses")
    measured = {
        "keystroke": (percentile_95(keys), percentile_95(bare_keys), "bare_field"),
        "diagnostics": (percentile_95(waits), compiling, "one_compilation"),
        "first_frame": (start, bare_start, "bare_window"),
    }
    figures = {}
    for name, (ours, least, other) in measured.items():
        print(f"{name:12} {ours * 1000:7.1f} ms, beside {least * 1000:6.1f} ms for {other}")
        figures |= {f"{name}_ms": round(ours * 1000, 1), f"vs_{other}": round(ours / least, 2)}
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
