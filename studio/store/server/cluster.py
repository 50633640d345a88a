"""One PostgreSQL cluster in a private folder. The caller makes sure that processes take turns."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from studio.errors import StudioError
from studio.store.server.identity import command_prefix
from studio.store.server.programs import MAJOR_VERSION, programs_folder

_USER = "hashql"
_SOCKET_PREFIX = "hashql-socket-"
_LONGEST_TEMPORARY_FOLDER = 55  # a socket's whole path may have about 100 bytes
_RECOVERY_SECONDS = 120


class Cluster:
    def __init__(self, folder: Path, *, use_tcp: bool = sys.platform == "win32") -> None:
        self.folder = folder
        self._data = folder / "data"
        self._password = folder / "password"
        self._use_tcp = use_tcp

    def ensure_running(self) -> dict[str, str]:
        """Creates, starts or adopts the server, and gives the parameters that connect to it."""
        if not self._data.exists():
            self._create()
        self._check_version()
        if not (address := self._address()):
            self.stop()
            self._start()
            address = self._address()
        if not address:
            raise self._failure("it stopped at once")
        password = self._password.read_text(encoding="ascii")
        return {**address, "user": _USER, "password": password, "dbname": "postgres"}

    def stop(self) -> None:
        """Stops the server if it runs, and clears away what a crashed one has left."""
        status = self._status()
        if not self._stop_running(status) and status:
            self._end_orphans()
            (self._data / "postmaster.pid").unlink(missing_ok=True)
        sockets = Path(status.get("sockets", ""))
        # The folder may be that of another workspace's server, if this is a copy of it.
        if sockets.name.startswith(_SOCKET_PREFIX) and status["data"] == str(self._data):
            for leftover in sockets.glob(".s.PGSQL.*"):
                leftover.unlink(missing_ok=True)
            with suppress(OSError):
                sockets.rmdir()

    def _stop_running(self, status: dict[str, str]) -> bool:
        """False if it does not run, or dies while it is being asked to stop."""
        if not self._postmaster(status):
            return False
        try:
            self._run("pg_ctl", "stop", "--mode=fast", data=self._data)
        except StudioError:
            if self._postmaster(status):
                raise
            return False
        return True

    def _create(self) -> None:
        # Made under another name, so that an interrupted first start leaves no half of a cluster.
        for abandoned in self.folder.glob("draft-*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        draft = Path(tempfile.mkdtemp(prefix="draft-", dir=self.folder))
        self._password.write_text(secrets.token_hex(24), encoding="ascii")
        self._run(
            "initdb",
            f"--username={_USER}",
            f"--pwfile={self._password}",
            "--auth-local=trust",
            "--auth-host=scram-sha-256",
            "--encoding=UTF8",
            "--no-locale",
            data=draft,
        )
        with (draft / "postgresql.conf").open("a", encoding="utf-8") as settings:
            settings.write("include 'hashql.conf'\n")
        draft.rename(self._data)

    def _check_version(self) -> None:
        found = (self._data / "PG_VERSION").read_text(encoding="ascii").strip()
        if found != MAJOR_VERSION:
            raise self._failure(f"its files are PostgreSQL {found}'s, not {MAJOR_VERSION}'s")

    def _start(self) -> None:
        settings = {
            "shared_buffers": "512MB",  # taken from the system only as it fills
            "work_mem": "64MB",
            "wal_level": "minimal",  # nothing follows a workspace
            "max_wal_senders": "0",
            "max_wal_size": "2GB",
            "random_page_cost": "1.1",
            "timezone": "UTC",
        }
        if sys.platform != "win32":
            # Ends a query whose client has died.
            settings["client_connection_check_interval"] = "500ms"
        sockets = "" if self._use_tcp else _private_socket_folder()
        settings |= {
            "listen_addresses": "127.0.0.1" if self._use_tcp else "",
            "port": str(_free_port() if self._use_tcp else 5432),
            "unix_socket_directories": sockets,
        }
        lines = (f"{name} = '{value}'\n" for name, value in settings.items())
        (self._data / "hashql.conf").write_text("".join(lines), encoding="utf-8")
        (self.folder / "server.log").unlink(missing_ok=True)
        try:
            timeout = f"--timeout={_RECOVERY_SECONDS}"
            self._run("pg_ctl", "start", timeout, "--log=server.log", data=self._data)
        except StudioError:
            if sockets:
                shutil.rmtree(sockets, ignore_errors=True)
            raise

    def _status(self) -> dict[str, str]:
        """The lines of `postmaster.pid`."""
        names = ("pid", "data", "started", "port", "sockets", "host", "memory", "state")
        try:
            lines = os.fsdecode((self._data / "postmaster.pid").read_bytes()).split("\n")
        except FileNotFoundError:
            return {}
        return {name: line.strip() for name, line in zip(names, lines, strict=False)}

    def _address(self) -> dict[str, str] | None:
        """Where a running server listens. It waits for one that is still recovering."""
        deadline = time.monotonic() + _RECOVERY_SECONDS
        while self._postmaster(status := self._status()) and time.monotonic() < deadline:
            if status.get("state") == "ready":
                host, port = status["sockets"] or status["host"], status["port"]
                # Something that tidies temporary files may have taken the socket away.
                listening = not status["sockets"] or Path(host, f".s.PGSQL.{port}").exists()
                return {"host": host, "port": port} if listening else None
            time.sleep(0.05)
        return None

    def _postmaster(self, status: dict[str, str]) -> bool:
        """Whether the recorded process lives and is ours; its number may have been reused."""
        try:
            return self._is_ours(psutil.Process(int(status["pid"])))
        except (KeyError, ValueError, psutil.Error):
            return False

    def _is_ours(self, process: psutil.Process) -> bool:
        try:
            return process.name().startswith("postgres") and self._data.samefile(process.cwd())
        except (psutil.Error, OSError):
            return False

    def _end_orphans(self) -> None:
        """A busy backend outlives a killed server, and would keep a new one from starting."""
        orphans = [process for process in psutil.process_iter() if self._is_ours(process)]
        for orphan in orphans:
            with suppress(psutil.Error):
                orphan.send_signal(getattr(signal, "SIGQUIT", signal.SIGTERM))
        deadline = time.monotonic() + 10
        while any(map(self._is_ours, orphans)) and time.monotonic() < deadline:
            time.sleep(0.02)

    def _run(self, program: str, *arguments: str, data: Path) -> None:
        # The folder goes by environment, since pg_ctl passes its arguments through a shell.
        environment = {key: value for key, value in os.environ.items() if not key.startswith("PG")}
        environment |= {"PGDATA": str(data), "LC_ALL": "C"}
        # A file, not a pipe: the server would hold a pipe open.
        with tempfile.TemporaryFile() as output:
            finished = subprocess.run(
                [*command_prefix(data), str(programs_folder() / program), *arguments],
                cwd=self.folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            output.seek(0)
            said = output.read()
        if finished.returncode:
            with suppress(OSError):
                said += (self.folder / "server.log").read_bytes()
            raise self._failure(_cause(said.decode(errors="replace")))

    def _failure(self, cause: str) -> StudioError:
        message = f"cannot run the database in {self.folder}: {cause}"
        return StudioError("store::server-failed", message)


def _cause(output: str) -> str:
    lines = output.strip().splitlines() or ["it gave no reason"]
    for marker in ("PANIC:", "FATAL:", "error:"):
        if marked := [line.partition(marker)[2].strip() for line in lines if marker in line]:
            return marked[0]
    return lines[-1]


def _private_socket_folder() -> str:
    parent = tempfile.gettempdir()
    plain = parent.isascii() and not set(parent) & set(" ,'\"\\")
    usable = plain and len(parent) <= _LONGEST_TEMPORARY_FOLDER
    return tempfile.mkdtemp(prefix=_SOCKET_PREFIX, dir=parent if usable else "/tmp")


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])
