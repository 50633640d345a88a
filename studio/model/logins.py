"""Servers to connect to. A password goes to the system's keyring, and to nowhere else."""

from contextlib import suppress
from typing import TYPE_CHECKING

from msgspec import Struct

from studio.errors import StudioError
from studio.store.store import Server

if TYPE_CHECKING:
    from keyring.backend import KeyringBackend

SERVICE = "HashQL Studio"
ENCRYPTIONS = ("prefer", "require", "verify-full", "disable")
_SECURE = 1
"""The least priority that the `keyring` package recommends. Stores in plain files rank lower."""


class Login(Struct, frozen=True, tag="server"):
    host: str
    port: int
    database: str
    user: str
    encryption: str = ENCRYPTIONS[0]

    def __str__(self) -> str:
        return f"{self.user}@{self.host}:{self.port}/{self.database}"

    def server(self, password: str) -> Server:
        """With no password, that of the keyring serves. It may block while that is unlocked."""
        given = {
            "host": self.host,
            "port": str(self.port),
            "dbname": self.database,
            "user": self.user,
        }
        password = password or self._kept_password()
        return Server.of({**given, "sslmode": self.encryption, "password": password})

    def keep_password(self, password: str) -> None:
        cause = "this system has no keyring"
        try:
            if backend := _keyring():
                backend.set_password(SERVICE, str(self), password)
                return
        # Each system's backend raises errors of its own, whose text we cannot vouch for.
        except Exception as error:
            cause = f"the keyring refused it ({type(error).__name__})"
        message = f"the password lasts only until this window closes, since {cause}"
        raise StudioError("login::no-keyring", message)

    def _kept_password(self) -> str:
        with suppress(Exception):  # the server may need none, and says so if it does
            return (
                backend.get_password(SERVICE, str(self)) if (backend := _keyring()) else ""
            ) or ""
        return ""


def _keyring() -> "KeyringBackend | None":
    import keyring  # it searches the system as it loads

    chosen = keyring.get_keyring()
    return next(
        (each for each in getattr(chosen, "backends", [chosen]) if each.priority >= _SECURE), None
    )
