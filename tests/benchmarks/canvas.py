"""Whole painted frames of the canvas during a drag, beside pyqtgraph's `GraphItem`.

Give `10k`, `50k` or `congress` to run only those.
"""

import asyncio
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
import pyqtgraph
from PySide6.QtWidgets import QApplication
from qasync import QSelectorEventLoop

from compiler.temporal.axes import Axis
from compiler.temporal.instants import parse_instant
from studio.model.launch import Launch
from studio.model.scene.density import Density
from studio.model.session import Session
from studio.store.workspace import Workspace
from studio.ui.application import configure
from studio.ui.canvas.canvas import Canvas
from studio.ui.window import Window
from tests.benchmarks.window import longest_stall
from tests.support.graphs import CONGRESS, write_files
from tests.support.networks import network

SIZES = {"50k": 50_000, "10k": 10_000}  # the larger first, so that the peak of memory is its own
QUERY = "match (a) -[link]-> (b) return (a: a.name, b: b.name)"
SENATE = "match (p: Person) -[t: SenateTerm]-> (s: State) return (senator: p.name, state: s.name)"
# 58 days a frame, which is two or three pixels of the unzoomed scale.
INSTANTS = np.linspace(parse_instant("2008"), parse_instant("2016"), 51).astype(np.int64).tolist()


def timed(work, *arguments):
    started = time.perf_counter()
    work(*arguments)
    return (time.perf_counter() - started) * 1000


async def settle(canvas):
    """Until the canvas has painted what it should show."""
    canvas.repaint()
    while canvas.crowd.is_behind:
        await asyncio.sleep(0.002)
        canvas.repaint()


async def opened(workspace, query):
    session = Session(Workspace(workspace))
    window = Window(session)
    window.resize(1280, 800)
    session.document.rewrite("1")
    asyncio.get_running_loop().call_soon(window.start, Launch())
    await asyncio.sleep(0.2)
    await longest_stall(session)
    session.timeline.drag(Axis.DECISION, INSTANTS[0])
    session.document.rewrite(query)
    return session, window


async def drag(session, canvas):
    """A frame counts only when it is complete, and the last is checked against a fresh drawing."""
    times = []
    for instant in INSTANTS:
        started = time.perf_counter()
        session.timeline.drag(Axis.DECISION, instant)
        await settle(canvas)
        times.append((time.perf_counter() - started) * 1000)
    figure = canvas.page().figure
    assert np.array_equal(canvas.crowd.density.pixels, Density(figure, 1).draw(figure).pixels)
    return statistics.mean(times[1:])


def window_frames(window):
    """With the table, the time bar and every other panel painted too."""
    for instant in [*INSTANTS[:20], *INSTANTS[19::-1]]:
        started = time.perf_counter()
        window.session.timeline.drag(Axis.DECISION, instant)
        window.repaint()
        yield time.perf_counter() - started


async def gesture(canvas, move):
    """A frame while the view moves, and the time until the picture is sharp after that."""
    times = []
    for _ in range(20):
        canvas.look_at(move(canvas.viewport))
        times.append(timed(canvas.repaint))
        await asyncio.sleep(0.005)
    started = time.perf_counter()
    await settle(canvas)
    return statistics.mean(times), (time.perf_counter() - started) * 1000


def graph_item_frame(scene):
    """It gets the same places and masks, one pen and one brush, and draws no labels."""
    graph, view, item = scene.graph, pyqtgraph.GraphicsLayoutWidget(), pyqtgraph.GraphItem()
    box = view.addViewBox(lockAspect=True)
    box.addItem(item)
    view.resize(1280, 800)
    view.show()
    points = np.column_stack([scene.curves.anchors.real, scene.curves.anchors.imag])
    (left, top), (right, bottom) = points.min(axis=0), points.max(axis=0)
    box.setRange(xRange=(left, right), yRange=(top, bottom))
    QApplication.processEvents()

    def frame(instant):
        present = graph.presence.holding(instant, len(graph))
        is_node, links = present & ~graph.is_link, present & graph.is_link
        ends = (np.cumsum(is_node) - 1)[np.column_stack([graph.source[links], graph.target[links]])]
        item.setData(pos=points[is_node], adj=ends, size=3, symbolPen=None, pen=(120, 120, 120))
        view.viewport().repaint()

    times = [timed(frame, instant) for instant in INSTANTS[::2]]
    view.close()
    return statistics.mean(times[1:])


async def measure(workspace):
    session, window = await opened(workspace, QUERY)
    started, process = time.perf_counter(), psutil.Process()
    session.run()
    _, stall = await longest_stall(session)
    await settle(window.docks.canvas)
    figures = {"first_picture_s": time.perf_counter() - started, "stall_ms": stall * 1000}
    assert not session.answer.result.truncated
    figures["window_frame_ms"] = 1000 * statistics.mean(window_frames(window))
    window.hide()
    canvas = Canvas(session, window.appearance)
    canvas.resize(1280, 800)
    canvas.show()
    await asyncio.sleep(0.1)
    figures["frame_ms"] = await drag(session, canvas)
    moves = {
        "pan": lambda viewport: viewport.panned(6 + 3j),
        "zoom": lambda viewport: viewport.zoomed(1.05, viewport.size / 2),
    }
    for name, move in moves.items():
        figures[f"{name}_ms"], figures[f"{name}_sharp_ms"] = await gesture(canvas, move)
    figures["peak_megabytes"] = peak_bytes(process) / 2**20
    canvas.close()
    await session.close()
    return figures, session.frame.scene


def peak_bytes(process):
    if sys.platform == "win32":
        return process.memory_info().peak_wset
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


async def pinned_move(workspace):
    """From the move until the window has painted an answer that it did not have before."""
    session, window = await opened(workspace, SENATE)
    session.run()
    await longest_stall(session)
    times = []
    for year in range(2014, 2026):
        started, before = time.perf_counter(), session.answer.scene
        session.timeline.drag(Axis.TRANSACTION, parse_instant(str(year)))
        await longest_stall(session)
        window.repaint()
        if session.answer.scene is not before:
            times.append((time.perf_counter() - started) * 1000)
    await session.close()
    return statistics.median(times)


def imported(workspace, files):
    """By another process, so that it does not count towards our memory."""
    command = [sys.executable, "-m", "studio.cli", "import", files, "--workspace", workspace]
    subprocess.run(command, check=True, capture_output=True)
    return workspace


def main():
    wanted, figures = sys.argv[1:] or [*SIZES, "congress"], {}
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        os.environ.update(QT_QPA_PLATFORM="offscreen", HASHQL_HOME=temporary)
        application = QApplication([])
        configure(application)
        with QSelectorEventLoop(application) as loop:
            for name in filter(SIZES.__contains__, wanted):
                files = write_files(folder / f"{name}-files", network(SIZES[name]))
                own, scene = loop.run_until_complete(measure(imported(folder / name, files)))
                own["graphitem_ms"] = graph_item_frame(scene)
                figures[f"vs_graphitem_{name}"] = own["graphitem_ms"] / own["frame_ms"]
                figures |= {f"{key}_{name}": value for key, value in own.items()}
            if "congress" in wanted and CONGRESS.is_dir():
                workspace = imported(folder / "congress", CONGRESS)
                figures["pinned_move_ms"] = loop.run_until_complete(pinned_move(workspace))
    print(json.dumps({key: round(value, 1) for key, value in figures.items()}))


if __name__ == "__main__":
    main()
