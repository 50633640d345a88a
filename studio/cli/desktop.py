"""Makes sure that Qt can start, since it aborts the process when it cannot.

Run as a module, it does so for the tests.
"""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys

from studio.errors import StudioError

# Each library, with its package on Debian and on Arch. Fedora and SUSE install by library name.
_FOR_PAINTING = {
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
}
_FOR_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    **{
        f"libxcb-{name}.so.{version}": (f"libxcb-{name}{version}", "libxcb")
        for name, version in {
            "randr": 0,
            "render": 0,
            "shape": 0,
            "shm": 0,
            "sync": 1,
            "xfixes": 0,
            "xkb": 1,
        }.items()
    },
}
_PACKAGES = _FOR_PAINTING | _FOR_X11
_MAY_INSTALL = "HASHQL_INSTALL_LIBRARIES"
"""The scripts in `packaging/` set this. An installed `hashql` only prints the command."""


def prepare_for_window() -> None:
    if sys.platform != "linux":
        return
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if (platform or os.environ.get("WAYLAND_DISPLAY")) and not platform.startswith("xcb"):
        require_libraries(list(_FOR_PAINTING))
        return
    if not (display := os.environ.get("DISPLAY")):
        raise _no_display("there is no display")
    if _display_refuses():
        raise _no_display(f"the display {display} does not answer")
    require_libraries(list(_PACKAGES))


def prepare_for_pictures() -> None:
    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        require_libraries(list(_FOR_PAINTING))


def require_libraries(libraries: list[str]) -> None:
    if not (missing := _missing(libraries)):
        return
    commands = install_commands(missing)
    is_root = os.geteuid() == 0
    if commands and os.environ.get(_MAY_INSTALL) == "1" and (is_root or _sudo_needs_no_password()):
        print(f"Installing system libraries for Qt: {', '.join(missing)}", file=sys.stderr)
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        for command in commands:
            prefixed = command if is_root else ["sudo", "-n", *command]
            # It stays quiet: if it fails, the user is given the command to run and watch.
            subprocess.run(prefixed, stdin=subprocess.DEVNULL, capture_output=True, env=environment)
        if not (missing := _missing(missing)):
            return
    message = f"Qt needs system libraries that are missing: {', '.join(missing)}."
    if commands:
        line = " && ".join(
            ("" if is_root else "sudo ") + shlex.join(each) for each in install_commands(missing)
        )
        message += f" Install them with:\n  {line}"
    raise StudioError("desktop::missing-libraries", message)


def install_commands(libraries: list[str]) -> list[list[str]]:
    debian, arch = (sorted({_PACKAGES[library][side] for library in libraries}) for side in (0, 1))
    provides = [f"{library}()(64bit)" for library in libraries]
    by_manager = {
        "apt-get": [
            ["apt-get", "update"],
            ["apt-get", "install", "-y", "--no-install-recommends", *debian],
        ],
        "dnf": [["dnf", "install", "-y", *provides]],
        "zypper": [["zypper", "install", "-y", *provides]],
        "pacman": [["pacman", "-S", "--needed", "--noconfirm", *arch]],
    }
    return next((commands for name, commands in by_manager.items() if shutil.which(name)), [])


def _missing(libraries: list[str]) -> list[str]:
    def loads(library: str) -> bool:
        try:
            ctypes.CDLL(library)
        except OSError:
            return False
        return True

    return [library for library in libraries if not loads(library)]


def _sudo_needs_no_password() -> bool:
    return (
        bool(shutil.which("sudo"))
        and not subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode
    )


def _display_refuses() -> bool:
    if _missing(["libxcb.so.1"]):
        return False  # it cannot be asked yet
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # Left open: an X server resets when its last client leaves, and may then refuse Qt.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    return bool(xcb.xcb_connection_has_error(connection))


def _no_display(cause: str) -> StudioError:
    return StudioError(
        "desktop::no-display",
        f"{cause}, so the window cannot open. These commands need none:\n"
        "  hashql import PATH...\n"
        "  hashql run -e 'match (p: Person) return p.name'\n"
        "  hashql check FILE\n"
        "  hashql export FILE -o OUT.graphml   (or OUT.png)",
    )


if __name__ == "__main__":
    try:
        prepare_for_pictures()
    except StudioError as error:
        sys.exit(f"error: {error}")
