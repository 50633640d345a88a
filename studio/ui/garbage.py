"""Python's cycle collector, run on the Qt thread only.

Left to itself it runs on whichever thread allocates, and a Qt object that is destroyed on another
thread than its own brings the process down.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_MILLISECONDS = 250
_THRESHOLDS = (20_000, 20, 50)
"""Far above Python's own, since a large result makes many objects and few cycles."""


def collect_on_this_thread(owner: QObject) -> None:
    gc.freeze()  # a collection need not look through the modules that are loaded by now
    gc.disable()
    timer = QTimer(owner, interval=_MILLISECONDS)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    due = [count > limit for count, limit in zip(gc.get_count(), _THRESHOLDS, strict=True)]
    if due[0]:
        gc.collect(2 if due[2] else 1 if due[1] else 0)
