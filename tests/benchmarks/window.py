"""How long the Qt thread goes unanswered while the whole Congress graph loads, and while dragging.

Each figure stands beside the time that the same work takes in all.
"""

import asyncio
import json
import os
import statistics
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication
from qasync import QSelectorEventLoop

from compiler.temporal.axes import Axis
from compiler.temporal.instants import parse_instant
from studio.model import lookout
from studio.model.launch import Launch
from studio.model.session import Session
from studio.store.workspace import Workspace
from studio.ui.application import configure
from studio.ui.window import Window
from tests.support.graphs import CONGRESS

QUERY = "match (a) -[link]-> (b) return (a: a, link: link, b: b)"


async def longest_stall(session):
    """The seconds until the session is idle, and the longest of them with no turn for us."""
    turns = [time.perf_counter()]
    while session.activity:
        await asyncio.sleep(0.002)
        turns.append(time.perf_counter())
    return turns[-1] - turns[0], max(
        (later - earlier for earlier, later in pairwise(turns)), default=0
    )


def frame_seconds(window, instant):
    started = time.perf_counter()
    window.session.timeline.drag(Axis.DECISION, int(instant))
    QApplication.processEvents()
    return time.perf_counter() - started


async def measure(folder):
    session = Session(Workspace(folder / "workspace"))
    window = Window(session)
    window.resize(1280, 800)
    window.start(Launch())
    await longest_stall(session)
    session.import_paths([CONGRESS])
    figures = {"import": await longest_stall(session)}
    session.document.rewrite(QUERY)
    session.run()
    figures["query"] = await longest_stall(session)
    await session.plane.slot.drain(timeout=60)  # frames are timed outside the event loop
    return window, figures


def main():
    lookout.PAUSE = 3600  # frames are timed outside the event loop, where it must not wake
    if not CONGRESS.is_dir():
        sys.exit(f"the Congress data is not in {CONGRESS}")
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(QT_QPA_PLATFORM="offscreen", HASHQL_HOME=folder)
        application = QApplication([])
        configure(application)
        with QSelectorEventLoop(application) as loop:
            window, figures = loop.run_until_complete(measure(Path(folder)))
            instants = np.linspace(parse_instant("2013"), parse_instant("2026"), 60)
            frame = statistics.median(frame_seconds(window, instant) for instant in instants)
            loop.run_until_complete(window.session.close())
    print("         total (s)  longest stall (ms)")
    for name, (total, stall) in figures.items():
        print(f"{name:8} {total:9.2f}  {stall * 1000:18.0f}")
    print(f"a frame of the playhead takes {frame * 1000:.0f} ms")
    shares = {
        f"{name}_stall_share": round(stall / total, 3) for name, (total, stall) in figures.items()
    }
    print(json.dumps(shares | {"frame_ms": round(frame * 1000)}))


if __name__ == "__main__":
    main()
