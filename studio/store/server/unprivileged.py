"""Run by root as a script: `unprivileged.py (namespace | capability) UID PROGRAM ARGUMENTS...`.

It runs the program as another user who can still reach root's files, so that no folder has to be
opened up for it. Linux only.
"""

import ctypes
import os
import sys
from pathlib import Path

FLAG = "--unprivileged"
"""The desktop bundle has no Python to run a script with, so its own program takes this."""
_CLONE_NEWUSER = 0x10000000
_PR_SET_SECUREBITS, _SECBIT_NO_SETUID_FIXUP = 28, 1 << 2
_PR_CAP_AMBIENT, _PR_CAP_AMBIENT_RAISE = 47, 2
_PR_SET_NO_NEW_PRIVS = 38
_CAP_DAC_OVERRIDE = 1
_CAPABILITY_VERSION_3 = 0x20080522


def _call(function: str, *arguments: object) -> None:
    if getattr(ctypes.CDLL(None, use_errno=True), function)(*arguments):
        raise OSError(ctypes.get_errno(), f"{function}: {os.strerror(ctypes.get_errno())}")


def _prctl(option: int, first: int, second: int = 0) -> None:
    _call("prctl", option, *map(ctypes.c_ulong, (first, second, 0, 0)))


def _enter_namespace(user: int) -> None:
    """Inside a user namespace, root's own id merely reads as another."""
    group = os.getegid()
    _call("unshare", _CLONE_NEWUSER)
    Path("/proc/self/setgroups").write_text("deny")
    Path("/proc/self/uid_map").write_text(f"{user} 0 1")
    Path("/proc/self/gid_map").write_text(f"{user} {group} 1")


def _keep_file_access(user: int) -> None:
    """Really becomes `user`, keeping only the capability to pass file permissions."""
    _prctl(_PR_SET_SECUREBITS, _SECBIT_NO_SETUID_FIXUP)
    os.setgroups([])
    os.setgid(user)
    os.setuid(user)
    only = 1 << _CAP_DAC_OVERRIDE
    header = (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION_3, 0)
    _call("capset", header, (ctypes.c_uint32 * 6)(only, only, only))
    _prctl(_PR_CAP_AMBIENT, _PR_CAP_AMBIENT_RAISE, _CAP_DAC_OVERRIDE)
    _prctl(_PR_SET_NO_NEW_PRIVS, 1)


def main(arguments: list[str]) -> None:
    method, user_id, *command = arguments
    try:
        {"namespace": _enter_namespace, "capability": _keep_file_access}[method](int(user_id))
        os.execv(command[0], command)
    except (OSError, AttributeError) as error:
        sys.exit(f"cannot run as another user: {error}")


if __name__ == "__main__":
    main(sys.argv[1:])
