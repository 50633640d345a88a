"""Python's cycle collector, run on the Qt thread only.

Left to itself it runs on whichever thread allocates, and a Qt object that is destroyed on another
thread than its own brings the process down.
"""

import gc
import time

from PySide6.QtCore import QObject, QTimer

_MILLISECONDS = 250
_THRESHOLDS = (20_000, 20, 50)
"""Far above Python's own, since a large result makes many objects and few cycles."""
_PAUSE_SECONDS = 2
_MOST_PUT_OFF = 20 * _THRESHOLDS[0]


class Collector(QObject):
    def __init__(self, application: QObject) -> None:
        super().__init__(application)
        gc.freeze()  # a collection need not look through the modules that are loaded by now
        gc.disable()
        self._not_before = 0.0
        timer = QTimer(self, interval=_MILLISECONDS)
        timer.timeout.connect(self._collect)
        timer.start()

    def put_off(self) -> None:
        """A collection takes longer than a keystroke may."""
        self._not_before = time.monotonic() + _PAUSE_SECONDS

    def _collect(self) -> None:
        counts = gc.get_count()
        due = [count > limit for count, limit in zip(counts, _THRESHOLDS, strict=True)]
        if due[0] and (time.monotonic() > self._not_before or counts[0] > _MOST_PUT_OFF):
            gc.collect(2 if due[2] else 1 if due[1] else 0)
