"""Starts Qt, with asyncio running inside its event loop."""

import asyncio
import signal
import sys
from contextlib import suppress

from PySide6.QtWidgets import QApplication
from qasync import QSelectorEventLoop

from studio.model.launch import Launch
from studio.model.session import Session
from studio.model.workspaces import Choice
from studio.ui.garbage import Collector
from studio.ui.style import Style
from studio.ui.window import Window


def configure(application: QApplication) -> None:
    application.setApplicationName("HashQL Studio")
    application.setDesktopFileName("hashql-studio")
    application.setStyle(Style())
    # The window closes at once; the loop goes on while the database stops.
    application.setQuitOnLastWindowClosed(False)
    # A busy thread then holds up a frame by a twentieth of a millisecond at a time, not five.
    sys.setswitchinterval(0.00005)
    Collector(application)


def run_studio(choice: Choice, launch: Launch) -> int:
    application = QApplication(["hashql"])
    configure(application)
    # The selector loop on every system: psycopg cannot use the one that is the default on Windows.
    with QSelectorEventLoop(application) as loop:
        asyncio.set_event_loop(loop)
        loop.run_until_complete(_show_until_closed(choice, launch))
    return 0


async def _show_until_closed(choice: Choice, launch: Launch) -> None:
    session, closed = Session(choice), asyncio.Event()
    window = Window(session)
    window.closed.connect(closed.set)
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        with suppress(AttributeError, NotImplementedError):  # on Windows
            asyncio.get_running_loop().add_signal_handler(getattr(signal, name), window.close)
    # Outside this task, since showing a window may let Qt run other tasks.
    asyncio.get_running_loop().call_soon(window.start, launch)
    try:
        await closed.wait()
    finally:
        await session.close()
