"""An open database, and connections to it."""

import selectors
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from typing import Self, TypeAlias

import psutil
import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo
from psycopg.pq import TransactionStatus
from psycopg.pq.abc import PGconn

from studio.errors import StudioError, describe_os_error
from studio.store.adapters import ADAPTERS
from studio.store.channel import Selector
from studio.store.schema import migrate
from studio.store.server.cluster import Cluster
from studio.store.server.lease import Lease
from studio.store.workspace import Workspace

_DEFAULTS = {
    "connect_timeout": "5",
    # Notices within about twenty seconds that a server has vanished without a word.
    "keepalives_idle": "10",
    "keepalives_interval": "3",
    "keepalives_count": "3",
}
_ALWAYS = {"client_encoding": "UTF8", "fallback_application_name": "hashql"}
# The user's PG* variables are meant for other servers.
_EMBEDDED = {"sslmode": "disable", "gssencmode": "disable", "hostaddr": "", "options": ""}
# Compiling to machine code costs our queries more time than it saves.
_SESSION = "SET jit = off"
_ROLLBACK_SECONDS = 0.1
_MOST_CORES = 4


@dataclass(frozen=True)
class Server:
    """Any PostgreSQL, by its libpq URL. Its text never shows the password."""

    url: str = field(repr=False)
    replicas: "tuple[Server, ...]" = ()

    @classmethod
    def of(cls, parameters: Mapping[str, str]) -> "Server":
        return cls(make_conninfo("", **{key: each for key, each in parameters.items() if each}))

    def parameters(self) -> dict[str, str]:
        try:
            return {key: str(value) for key, value in conninfo_to_dict(self.url).items()}
        except (psycopg.ProgrammingError, UnicodeError):
            message = "the database URL must look like postgresql://user:password@host:5432/name"
            raise StudioError("store::invalid-url", message) from None

    def __str__(self) -> str:
        parts = self.parameters()
        address = ":".join(parts[key] for key in ("host", "port") if key in parts)
        return " ".join(
            filter(None, ["the database", parts.get("dbname"), address and f"at {address}"])
        )


Location: TypeAlias = Workspace | Server


class Store:
    """Opening one blocks while its server starts."""

    def __init__(self, location: Location, *, is_replica: bool = False) -> None:
        """A replica is not connected to until it is needed."""
        self.location = location
        standbys = location.replicas if isinstance(location, Server) else ()
        self.replicas = deque(Store(each, is_replica=True) for each in standbys)
        """The one whose turn it is comes first."""
        self._lease: Lease | None = None
        self.cores = _cores(location)
        """How many connections one query may keep busy."""
        self._conninfo = ""
        self._idle: deque[psycopg.Connection] | None = deque()
        try:
            self._locate()
            if not is_replica:
                with self.connect() as connection:
                    migrate(connection, str(location))
        except BaseException:
            with suppress(OSError, StudioError):
                self.close()
            raise

    def close(self) -> None:
        for replica in self.replicas:
            replica.close()
        idle, self._idle = self._idle, None
        while idle:
            idle.pop().close()
        if lease := self._lease:
            self._lease = None
            lease.release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def is_empty(self) -> bool:
        with self.connect() as connection:
            return not connection.execute("SELECT FROM hashql.transactions LIMIT 1").rowcount

    @contextmanager
    def connect(self) -> Iterator[psycopg.Connection]:
        """In autocommit mode. A failure of the database leaves the block as a `StudioError`."""
        with closing(self._new_connection()) as connection, self._reporting_failure(connection):
            yield connection

    @contextmanager
    def borrow(self) -> Iterator[psycopg.Connection]:
        """As `connect`, but it is rolled back and kept for the next reader, unless that fails."""
        connection = self._idle_connection() or self._new_connection()
        try:
            with self._reporting_failure(connection):
                yield connection
                status = connection.pgconn.transaction_status
                if status not in (TransactionStatus.IDLE, TransactionStatus.UNKNOWN):
                    connection.pgconn.send_query(b"ROLLBACK")  # the next reader takes the reply
        except BaseException:
            connection.close()
            raise
        if self._idle is None or len(self._idle) >= self.cores:
            connection.close()
        else:
            self._idle.append(connection)

    def _idle_connection(self) -> psycopg.Connection | None:
        try:
            connection = (self._idle or deque()).pop()
        except IndexError:
            return None
        with suppress(psycopg.Error):
            if _is_ready(connection.pgconn):
                return connection
        connection.close()
        return None

    def _new_connection(self) -> psycopg.Connection:
        with self._reporting_unreachable():
            try:
                connection = psycopg.connect(self._conninfo, autocommit=True, context=ADAPTERS)
            except psycopg.OperationalError:
                if not self._lease:
                    raise
                self._locate()
                connection = psycopg.connect(self._conninfo, autocommit=True, context=ADAPTERS)
            connection.execute(_SESSION)
        return connection

    def _locate(self) -> None:
        """Finds the server's address. A workspace's server is started if it is not running."""
        location = self.location
        if isinstance(location, Server):
            parameters = location.parameters()
        else:
            try:
                location.prepare()
                self._lease = self._lease or Lease(Cluster(location.server_folder))
                parameters = _EMBEDDED | self._lease.acquire()
            except OSError as error:
                is_file = isinstance(error, FileExistsError)
                cause = "it is not a folder" if is_file else describe_os_error(error)
                raise StudioError(
                    "store::unreachable", f"cannot open {location}: {cause}"
                ) from None
        self._conninfo = make_conninfo("", **(_DEFAULTS | parameters | _ALWAYS))

    @contextmanager
    def _reporting_unreachable(self) -> Iterator[None]:
        try:
            yield
        except psycopg.Error as error:
            cause = _first_line(error).rpartition("failed: ")[2].removeprefix("FATAL:").strip()
            message = f"cannot connect to {self.location}: {cause}"
            raise StudioError("store::unreachable", message) from None

    @contextmanager
    def _reporting_failure(self, connection: psycopg.Connection) -> Iterator[None]:
        try:
            yield
        except psycopg.Error as error:
            if connection.closed:
                advice = "it restarts when you try again" if self._lease else "try again later"
                message = f"lost the connection to {self.location}: its server stopped; {advice}"
                raise StudioError("store::connection-lost", message) from None
            message = f"{self.location} refused: {_first_line(error)}"
            raise StudioError("store::refused", message) from None


def _cores(location: Location) -> int:
    # Another server's connections may be scarce, or go through a balancer to replicas that lag.
    if isinstance(location, Server):
        return 1
    return min(_MOST_CORES, psutil.cpu_count(logical=False) or 1)


def _is_ready(libpq: PGconn) -> bool:
    """Whether its rollback has ended, and the server is still there."""
    with Selector() as selector:
        selector.register(libpq.socket, selectors.EVENT_READ)
        while libpq.is_busy() or libpq.get_result():
            if libpq.is_busy():
                if not selector.select(_ROLLBACK_SECONDS):
                    return False
                libpq.consume_input()
        # A server says nothing to an idle client, except that it is going away.
        return libpq.transaction_status == TransactionStatus.IDLE and not selector.select(0)


def _first_line(error: psycopg.Error) -> str:
    return error.diag.message_primary or str(error).strip().partition("\n")[0]
