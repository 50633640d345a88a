"""The databases of one scale, each built in a folder when it is first needed."""

import hashlib
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from studio.store.store import Store
from studio.store.workspace import Workspace
from tests.benchmarks.querying import register
from tests.benchmarks.querying.hash_layout import add_hash_layout, has_hash_layout
from tests.support.processes import HASHQL


def say(message):
    print(message, file=sys.stderr, flush=True)


class Databases:
    def __init__(self, folder, scale):
        # A changed generator must not meet what an older one built.
        generator = hashlib.sha256(Path(register.__file__).read_bytes()).hexdigest()[:8]
        self.scale, self.folder = scale, folder / f"scale-{scale:g}-{generator}"
        self.workspace = Workspace(self.folder / "workspace")

    def built(self, name, build):
        """`build` fills another path, so that an interruption leaves nothing that looks whole."""
        path, draft = self.folder / name, self.folder / "draft"
        if not path.exists():
            say(f"Building {path}")
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir(parents=True)
            build(draft / name)
            (draft / name).rename(path)
        return path

    def files(self):
        return self.built("files", lambda path: register.write_register(path, self.scale))

    @contextmanager
    def open(self, with_hash_layout=False):
        files = self.files()
        with Store(self.workspace) as store:
            if store.is_empty():
                say(f"Importing into {self.workspace}")
                command = [*HASHQL, "import", files, "--workspace", self.workspace.folder]
                subprocess.run(command, check=True, stdout=sys.stderr)
            with store.connect() as connection:
                if with_hash_layout and not has_hash_layout(connection):
                    say("Copying into HASH's layout")
                    add_hash_layout(connection)
                _settle(connection)
            yield store


def _settle(connection):
    """Leaves the server no upkeep to do while it is timed."""
    unvacuumed = connection.execute(
        "SELECT relid::regclass::text FROM pg_stat_user_tables WHERE last_vacuum IS NULL"
    )
    for (table,) in unvacuumed.fetchall():
        connection.execute(f"VACUUM (FREEZE, ANALYZE) {table}")
    connection.execute("CHECKPOINT")
