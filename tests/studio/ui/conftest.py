import asyncio

import pytest
from qasync import QSelectorEventLoop

from studio.ui.application import configure
from tests.support.building import Hand
from tests.support.window import User


@pytest.fixture(scope="session")
def application(qapp):
    configure(qapp)
    return qapp


@pytest.fixture
def open_window(application, qtbot):
    """Runs asyncio inside the Qt events that qtbot processes, as the application does."""
    loop = QSelectorEventLoop(application)
    asyncio._set_running_loop(loop)
    failures, users = [], []
    loop.set_exception_handler(lambda _, context: failures.append(context))

    def open_one(*arguments, **options):
        users.append(User(qtbot, *arguments, **options))
        return users[-1]

    yield open_one
    for user in users:
        user.close()
        user.window.deleteLater()
    qtbot.wait(1)
    asyncio._set_running_loop(None)
    loop.close()
    assert failures == []


@pytest.fixture
def user(open_window, example):
    """At a window on the example graph, reached as any other server is."""
    return open_window(example.location)


@pytest.fixture
def hand(user):
    return Hand(user)
