"""One process's claim on a shared server.

A claim is a locked file. The system drops the lock when its process dies, so a crash leaves no
claim that counts.
"""

import secrets
from pathlib import Path

from filelock import FileLock, Timeout

from studio.store.server.cluster import Cluster


class Lease:
    def __init__(self, cluster: Cluster) -> None:
        self._cluster = cluster
        self._claims = cluster.folder / "claims"
        self._claim = FileLock(self._claims / f"{secrets.token_hex(8)}.lock", thread_local=False)

    def acquire(self) -> dict[str, str]:
        """Gives connection parameters. Call it again to restart a server that has died."""
        self._cluster.folder.mkdir(mode=0o700, exist_ok=True)
        self._claims.mkdir(exist_ok=True)
        with self._turn():
            parameters = self._cluster.ensure_running()
            if not self._claim.is_locked:
                self._claim.acquire()
        return parameters

    def release(self) -> None:
        if not self._claims.exists():
            return
        with self._turn():
            self._claim.release(force=True)
            claims = [_is_held(claim) for claim in self._claims.iterdir()]
            if not any(claims):
                self._cluster.stop()

    def _turn(self) -> FileLock:
        return FileLock(self._cluster.folder / "turn.lock")


def _is_held(claim: Path) -> bool:
    """Also removes a claim that nobody holds."""
    try:
        with FileLock(claim, blocking=False):
            pass
    except Timeout:
        return True
    claim.unlink(missing_ok=True)
    return False
