"""A chart of 100,000 rows: building it, drawing it, and a frame of the playhead over it.

Each figure is processor time, and stands beside simpler work in the same run.
"""

import json
import os
import random
import statistics
import time

from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from compiler.temporal.axes import Axes, Axis, Period
from compiler.temporal.instants import HOUR
from compiler.temporal.intervals import ALWAYS, Interval
from compiler.types.kinds import INTEGER, STRING, StructType
from compiler.values.kinds import StructValue
from compiler.vm.rows import Row
from studio.engine.result import Result
from studio.model.chart.series import build_chart
from studio.model.timeline import Timeline
from studio.ui.appearance import Appearance
from studio.ui.application import configure
from studio.ui.time_bar.bar import TimeBar

ROWS = 100_000


def result_with(groups):
    chance, rows = random.Random(0), []
    for place in range(ROWS):
        hour, group = divmod(place, groups)
        value = StructValue({"name": f"group {group}", "n": chance.randrange(1000)})
        rows.append(Row(value, (Interval(hour * HOUR, (hour + 1) * HOUR),), ()))
    return Result.of(Axes(ALWAYS, 0, 0), StructType({"name": STRING, "n": INTEGER}), rows)


def milliseconds(work, *arguments):
    started = time.process_time()
    work(*arguments)
    QApplication.processEvents()
    return (time.process_time() - started) * 1000


def measure(groups):
    result, timeline, span = result_with(groups), Timeline(), ROWS // groups * HOUR
    timeline.set_period(Period(0, span))
    host = QWidget()
    bar = TimeBar(timeline, Appearance(host, "light"))
    column = QVBoxLayout(host)
    column.addStretch(1)
    column.addWidget(bar)
    host.resize(1280, 800)
    host.show()

    def frame():
        instants = range(0, span, span // 60)
        return statistics.median(milliseconds(timeline.drag, Axis.DECISION, at) for at in instants)

    figures = {"bare_frame": frame(), "build": milliseconds(build_chart, result)}
    figures["read_cells"] = milliseconds(lambda: [result.cells(row) for row in result.rows])
    figures["draw"] = milliseconds(timeline.chart.receive, build_chart(result), False)
    bar.setFixedHeight(250)
    return figures | {"frame": frame()}


def main():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QApplication([])
    configure(application)
    ratios = {}
    for groups in (10, ROWS):
        figures = measure(groups)
        print(f"{groups:,} groups:", ", ".join(f"{k} {v:.1f} ms" for k, v in figures.items()))
        ratios[f"build_over_reading_{groups}"] = round(figures["build"] / figures["read_cells"], 1)
        ratios[f"frame_over_bare_{groups}"] = round(figures["frame"] / figures["bare_frame"], 1)
    print(json.dumps(ratios))


if __name__ == "__main__":
    main()
