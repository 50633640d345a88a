"""Debian's own PostgreSQL on the loopback address, as a team would run it."""

import os
import secrets
import socket
import subprocess
from pathlib import Path

import pytest

from studio.store.server.identity import command_prefix

INSTALLED = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
needs_debian = pytest.mark.skipif(not INSTALLED, reason="Debian's `postgresql` is not installed")


class TeamServer:
    def __init__(self, folder, *settings, primary=None, **environment):
        """With a `primary`, it is a streaming replica of that."""
        self.data, self._environment = folder / "data", environment
        self.data.mkdir(mode=0o700, parents=True)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.password = primary.password if primary else secrets.token_hex(12)
        if primary:
            source = f"--dbname={primary.url()}"
            self._run("pg_basebackup", source, f"--pgdata={self.data}", "-R", "-N", "-cfast")
        else:
            (secret := folder / "password").write_text(self.password)
            options = ("--auth=scram-sha-256", "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync")
            self._run("initdb", "--username=admin", f"--pwfile={secret}", *options)
        own = (f"port = {self.port}", "listen_addresses = '127.0.0.1'", "fsync = off")
        with (self.data / "postgresql.conf").open("a") as file:
            file.write("\n".join(["", *own, "unix_socket_directories = ''", *settings, ""]))
        self.start()

    def url(self, database="postgres", user="admin", query=""):
        return f"postgresql://{user}:{self.password}@127.0.0.1:{self.port}/{database}{query}"

    def start(self):
        self._run("pg_ctl", "start", f"--log={self.data / 'server.log'}")

    def stop(self):
        if (self.data / "postmaster.pid").exists():
            self._run("pg_ctl", "stop", "--mode=immediate")

    def _run(self, program, *arguments):
        finished = subprocess.run(
            [*command_prefix(self.data), INSTALLED[-1].with_name(program), *arguments],
            env={"PATH": os.environ["PATH"], "PGDATA": str(self.data), **self._environment},
            cwd=self.data.parent,
            capture_output=True,
            text=True,
        )
        assert finished.returncode == 0, finished.stderr
