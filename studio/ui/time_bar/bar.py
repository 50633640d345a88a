"""Both axes: the variable one with its playhead and interval, and the pinned one."""

import time
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtGui import QActionGroup, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QMenu,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from compiler.diagnostics.wording import sentence
from compiler.temporal.axes import NOW, Axis, format_time, parse_period, parse_time
from studio.model.timeline import PLAY_SECONDS, SPEEDS, Mode, Timeline
from studio.ui.appearance import Appearance, restyle
from studio.ui.text import plain_label
from studio.ui.time_bar.chart_row import ChartRow
from studio.ui.time_bar.field import TimeField
from studio.ui.time_bar.track import Track

_FRAME_MILLISECONDS = 16
_TITLES = {
    Axis.DECISION: "Decision time: when it was true",
    Axis.TRANSACTION: "Transaction time: when it was believed",
}


class TimeBar(QWidget):
    def __init__(self, timeline: Timeline, appearance: Appearance) -> None:
        super().__init__()
        self._timeline, self._appearance = timeline, appearance
        self._refusal, self._last_frame = "", 0.0
        self._timer = QTimer(self, interval=_FRAME_MILLISECONDS)

        self.sentence = plain_label()
        font = self.sentence.font()
        font.setBold(True)
        self.sentence.setFont(font)
        self.sentence.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.start = self._field("Start of the interval", partial(self._set_bound, 0), "no start")
        self.end = self._field("End of the interval", partial(self._set_bound, 1), "no end")

        self.mode = QComboBox()
        self.mode.setAccessibleName("What is shown")
        self.mode.setToolTip("Show one instant or all of a window, or compare two moments")
        self.mode.addItems([mode.value for mode in Mode])
        self._from = plain_label("from", "muted")
        self.earlier = self._field(
            "The other moment", lambda text: timeline.set_earlier(parse_time(text)), "a time"
        )
        self.unzoom = appearance.icon_button(
            "arrow-expand-horizontal", "Show all of both axes", timeline.unzoom
        )
        self.speeds = self._speed_menu()
        self._speed = appearance.icon_button("speedometer", "Speed of playing", lambda: None)
        self._speed.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._speed.setMenu(self.speeds)

        self.axis = QComboBox()
        self.axis.setAccessibleName("Variable axis")
        self.axis.setToolTip("The axis that has the playhead. The other is pinned.")
        self.axis.addItems([_TITLES[axis] for axis in Axis])
        self.back = appearance.icon_button(
            "skip-previous", "Previous change", lambda: timeline.step(False)
        )
        self.play = appearance.icon_button(
            "play", "Play or pause", lambda: timeline.set_playing(not timeline.playing)
        )
        self.forward = appearance.icon_button(
            "skip-next", "Next change", lambda: timeline.step(True)
        )
        self.playhead_track = Track(timeline, appearance, has_playhead=True)
        self.playhead_track.setAccessibleName("Playhead")
        self.playhead_track.setToolTip(
            "Drag the playhead, and scroll to zoom. The bars count the answer's changes."
        )
        self.playhead = self._field(
            "Time of the playhead", partial(self._set_time, self.playhead_track)
        )

        self._pinned_title = plain_label()
        self._pinned_title.setIndent(5)
        self.now = QToolButton()
        self.now.setText("Now")
        self.now.setToolTip("Pin this axis to now")
        self.now.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.pinned_track = Track(timeline, appearance, has_playhead=False)
        self.pinned_track.setAccessibleName("Pinned instant")
        self.pinned_track.setToolTip("The pinned axis. The bars count the whole graph's changes.")
        self.pinned = self._field("Pinned time", partial(self._set_time, self.pinned_track))
        self.chart = ChartRow(self, timeline, self.playhead_track, appearance)
        self._arrange()

        self.axis.currentIndexChanged.connect(
            lambda index: timeline.choose_variable([*Axis][index])
        )
        self.mode.currentIndexChanged.connect(lambda index: timeline.choose_mode([*Mode][index]))
        self.now.clicked.connect(lambda: timeline.set_time(timeline.variable.other, NOW))
        self._timer.timeout.connect(self._play_on)
        timeline.changed.connect(self._follow)
        self._show()

    def _field(self, name: str, commit: Callable[[str], None], placeholder: str = "") -> TimeField:
        field = TimeField(
            "0000-00-00" if placeholder else "0000-00-00T00:00:00Z", commit, placeholder
        )
        field.setAccessibleName(name)
        field.refused.connect(self._show_refusal)
        return field

    def _speed_menu(self) -> QMenu:
        menu, group = QMenu("Spee&d", self), QActionGroup(self)
        speeds: dict[str, int | None] = {f"The Scale in {PLAY_SECONDS} Seconds": None}
        speeds |= {f"One {unit.title()} a Second": speed for unit, speed in SPEEDS.items()}
        for title, speed in speeds.items():
            action = group.addAction(menu.addAction(title))
            action.setCheckable(True)
            action.setChecked(speed is None)
            action.triggered.connect(lambda _=False, speed=speed: self._timeline.set_speed(speed))
        return menu

    def _arrange(self) -> None:
        heading = QHBoxLayout()
        heading.setSpacing(6)
        heading.setContentsMargins(0, 0, 0, 2)
        heading.addWidget(self.sentence, 1)
        heading.addWidget(self.chart.button)
        heading.addSpacing(6)
        for widget in (
            self.mode,
            self._from,
            self.earlier,
            plain_label("  Interval", "muted"),
            self.start,
            plain_label("to", "muted"),
            self.end,
        ):
            heading.addWidget(widget)
        grid = QGridLayout(self)
        grid.setContentsMargins(10, 6, 10, 0)
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(4)
        grid.addLayout(heading, 0, 0, 1, 7)
        grid.addWidget(self.chart.legend, 1, 0)
        grid.addWidget(self.chart.plot, 1, 1, 1, 5)
        grid.addWidget(self.chart.caption, 1, 6)
        grid.setRowStretch(1, 1)
        first_row = (
            self.axis,
            self.back,
            self.play,
            self.forward,
            self._speed,
            self.playhead_track,
            self.playhead,
        )
        for column, control in enumerate(first_row):
            grid.addWidget(control, 2, column)
        grid.addWidget(self._pinned_title, 3, 0)
        grid.addWidget(self.now, 3, 1, 1, 3)
        grid.addWidget(self.unzoom, 3, 4)
        grid.addWidget(self.pinned_track, 3, 5)
        grid.addWidget(self.pinned, 3, 6)
        self.chart.fit_bar(self.sizeHint().height() + 2)

    def _set_time(self, track: Track, text: str) -> None:
        self._timeline.set_time(track.axis, parse_time(text))

    def _set_bound(self, side: int, text: str) -> None:
        bounds = [format_time(bound) for bound in self._timeline.period]
        bounds[side] = text
        self._timeline.set_period(parse_period(*bounds))

    def _show_refusal(self, cause: str) -> None:
        self._refusal = sentence(cause)
        self._show()

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _follow(self) -> None:
        timeline = self._timeline
        if self.isVisible():
            self._show()
        if timeline.playing != self._timer.isActive():
            self._appearance.set_icon(self.play, "pause" if timeline.playing else "play")
            self._last_frame = time.monotonic()
            (self._timer.start if timeline.playing else self._timer.stop)()

    def _show(self) -> None:
        timeline, pinned = self._timeline, self._timeline.variable.other
        self.start.show_value(format_time(timeline.period.start))
        self.end.show_value(format_time(timeline.period.end))
        self.playhead.show_value(format_time(timeline.times[timeline.variable]))
        self.pinned.show_value(format_time(timeline.times[pinned]))
        words = timeline.words()
        self.sentence.setText(self._refusal or words)
        self.sentence.setToolTip(words)
        for widget in (self._from, self.earlier):
            widget.setVisible(timeline.earlier is not None)
        if timeline.earlier is not None:
            self.earlier.show_value(format_time(timeline.earlier))
        self.unzoom.setEnabled(any(map(timeline.is_zoomed, Axis)))
        with QSignalBlocker(self.mode):
            self.mode.setCurrentIndex([*Mode].index(timeline.mode))
        restyle(self.sentence, "tone", "error" if self._refusal else None)
        self._pinned_title.setText(_TITLES[pinned])
        self.now.setEnabled(timeline.times[pinned] is not NOW)
        with QSignalBlocker(self.axis):
            self.axis.setCurrentIndex([*Axis].index(timeline.variable))

    def _play_on(self) -> None:
        previous, self._last_frame = self._last_frame, time.monotonic()
        self._timeline.advance(self._last_frame - previous)
