"""One real PostgreSQL serves the whole run. A test that writes gets a database of its own."""

import itertools
import os

import psycopg
import pytest
from hypothesis import settings
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from studio.locations import EXAMPLE_GRAPH
from studio.store.server.cluster import Cluster
from studio.store.server.lease import Lease
from tests.support.graphs import CONGRESS, Graph
from tests.support.team_server import INSTALLED, TeamServer

os.environ["QT_QPA_PLATFORM"] = "offscreen"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own workspace or settings."""
    monkeypatch.setenv("HASHQL_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


def pytest_addoption(parser):
    about = "which server holds the tests' databases"
    parser.addoption("--postgres", choices=["embedded", "debian"], default="embedded", help=about)


@pytest.fixture(scope="session")
def server(request, tmp_path_factory):
    """The parameters that connect to it."""
    folder = tmp_path_factory.mktemp("server") / "postgres"
    if request.config.getoption("--postgres") == "embedded":
        lease = Lease(Cluster(folder))
        yield lease.acquire()
        lease.release()
    elif INSTALLED:
        team = TeamServer(folder, "timezone = 'Pacific/Chatham'", "datestyle = 'German'")
        yield conninfo_to_dict(team.url())
        team.stop()
    else:
        pytest.skip("Debian's `postgresql` is not installed")


@pytest.fixture(scope="session")
def new_database(server):
    """Gives the URL of an empty database each time it is called."""
    parameters, numbers = server, itertools.count()

    def create(options=""):
        name = f"test_{next(numbers)}"
        with psycopg.connect(**parameters, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} {options}")
        return make_conninfo(**{**parameters, "dbname": name})

    return create


@pytest.fixture
def graph(new_database, tmp_path):
    return Graph(new_database(), tmp_path)


@pytest.fixture(scope="session")
def example(new_database):
    """The example graph. Tests only read it."""
    graph = Graph(new_database())
    graph.import_paths(EXAMPLE_GRAPH)
    return graph


@pytest.fixture(scope="session")
def congress(new_database):
    if not CONGRESS.is_dir():
        pytest.skip(f"the Congress data is not in {CONGRESS}")
    graph = Graph(new_database())
    graph.report = graph.import_paths(CONGRESS)
    return graph
