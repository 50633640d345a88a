"""Makes the project's environment from the pinned versions, then runs something in it.

    python packaging/launch.py run [ARGUMENTS FOR hashql]
    python packaging/launch.py test [ARGUMENTS FOR pytest]
    python packaging/launch.py bench NAME [ARGUMENTS FOR THE BENCHMARK]
    python packaging/launch.py bundle

It needs only the standard library, and works the same on Linux, macOS and Windows.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if sys.platform == "win32" else "bin")
PYTHON = PROGRAMS / ("python.exe" if sys.platform == "win32" else "python")
ON_ANY_SERVER = [
    *(f"tests/studio/{name}" for name in ("engine", "writes")),
    *(f"tests/studio/store/test_{name}.py" for name in ("schema", "transaction_time")),
    *(f"tests/studio/formats/test_{name}.py" for name in ("import", "corrections", "backup")),
]
IN_PARALLEL = ["--numprocesses=logical", "--maxprocesses=2", "--dist=loadfile"]
POSTGRESQL = ENVIRONMENT / "postgresql-18"


def prepare(purpose: str) -> None:
    """Does nothing if the environment was made here, from the same pins."""
    pins = ROOT / "packaging" / f"requirements-{purpose}.txt"
    content = pins.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    digest = hashlib.sha256(content).hexdigest()
    stamp = ENVIRONMENT / f"prepared-{purpose}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Setting up {ENVIRONMENT}. The first time takes a minute or two.", file=sys.stderr)
    if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip"], capture_output=True).returncode:
        create_environment()
    install("--requirement", pins)
    install("--no-build-isolation", "--editable", ROOT)
    install_postgresql()
    # pip has done so for the libraries. Where Python may not, each start would compile it all.
    subprocess.run([PYTHON, "-m", "compileall", "-q", ROOT / "compiler", ROOT / "studio"])
    stamp.write_text(digest)


def create_environment() -> None:
    try:
        import ensurepip  # noqa: F401
    except ImportError:
        # Debian and Ubuntu ship this part of Python separately.
        command = ["apt-get", "install", "-y", f"python3.{sys.version_info.minor}-venv"]
        if not (
            sys.platform == "linux"
            and os.geteuid() == 0
            and run_all(["apt-get", "update"], command)
        ):
            line = " ".join(["sudo", *command])
            sys.exit(f"error: Python's venv module is missing. Install it with:\n  {line}")
    venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=sys.platform != "win32")


def run_all(*commands: list[str]) -> bool:
    try:
        return not any(subprocess.run(each, stdout=sys.stderr).returncode for each in commands)
    except OSError:
        return False


def install(*arguments: str | Path) -> None:
    pip: list[str | Path] = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check"]
    finished = subprocess.run([*pip, "--quiet", "--no-deps", *arguments], capture_output=True)
    if finished.returncode:
        sys.stderr.buffer.write(finished.stdout + finished.stderr)
        sys.exit("error: pip could not install the pinned packages; its reason is above")


def install_postgresql() -> None:
    """conda-forge's build, where micromamba is at hand. Without it, pip's copy serves."""
    if sys.platform == "win32" or POSTGRESQL.exists() or not shutil.which("micromamba"):
        return
    create = ["micromamba", "create", "--yes", "--quiet", "--prefix", str(POSTGRESQL)]
    succeeded = False
    try:
        succeeded = run_all([*create, "--override-channels", "-c", "conda-forge", "postgresql=18"])
    finally:
        if not succeeded:
            shutil.rmtree(POSTGRESQL, ignore_errors=True)


def run(arguments: list[str]) -> int:
    # -P keeps the user's working folder off the import path.
    command = [str(PYTHON), "-P", "-m", "studio.cli", *arguments]
    if sys.platform != "win32":
        os.execv(PYTHON, command)
    return subprocess.run(command).returncode


def test(arguments: list[str]) -> int:
    """With arguments, only pytest runs."""
    os.chdir(ROOT)
    if status := subprocess.run([PYTHON, "-m", "studio.cli.desktop"]).returncode:
        return status
    checks = [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]]
    failed = []
    for program, *options in [
        *([] if arguments else checks),
        ["pytest", *(arguments or IN_PARALLEL)],
        *([] if arguments else [["pytest", *IN_PARALLEL, "--postgres=debian", *ON_ANY_SERVER]]),
    ]:
        print("==", program, *options, flush=True)
        if subprocess.run([PROGRAMS / program, *options]).returncode:
            failed.append(program)
    if failed:
        print(f"Failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


def bench(arguments: list[str]) -> int:
    names = sorted(path.stem for path in (ROOT / "tests" / "benchmarks").glob("*.py"))
    if not arguments or arguments[0] not in names:
        sys.exit(f"usage: packaging/bench ({' | '.join(names)})")
    name, *options = arguments
    if name == "query":
        prepare("bench")
    return subprocess.run([PYTHON, "-m", f"tests.benchmarks.{name}", *options], cwd=ROOT).returncode


def bundle(_: list[str]) -> int:
    prepare("bundle")
    return subprocess.run([PYTHON, ROOT / "packaging" / "desktop" / "build.py"]).returncode


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("error: HashQL Studio needs Python 3.11 or later")
    tasks = {"run": run, "test": test, "bench": bench, "bundle": bundle}
    if len(sys.argv) < 2 or sys.argv[1] not in tasks:
        sys.exit(__doc__)
    os.environ.setdefault("HASHQL_INSTALL_LIBRARIES", "1")
    prepare("run" if sys.argv[1] == "run" else "test")
    return tasks[sys.argv[1]](sys.argv[2:])


if __name__ == "__main__":
    sys.exit(main())
