"""An installed `hashql` works with no checkout in reach.

The new environment borrows this one's third-party packages, so that no network is needed.
"""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

from studio.model.theme import load_theme
from tests.support.graphs import ROOT

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
SHOW_WINDOW = """
from PySide6.QtCore import QTimer
from studio.cli.main import execute
from studio.ui import window

def start(self, *arguments, original=window.Window.start):
    self.session.answered.connect(lambda: self.session.answer and finish(self))
    original(self, *arguments)

def finish(self):
    print(window.__file__, len(self.session.frame.nodes), self.windowIcon().pixmap(16).width())
    QTimer.singleShot(0, self.close)

window.Window.start = start
execute([])
"""


def run(*command, folder):
    finished = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


def copy_of_the_project(folder):
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", folder=ROOT)
    for name in filter(lambda name: (ROOT / name).is_file(), listed.split("\0")):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    return folder


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_installed_command_has_its_example_and_its_themes(tmp_path, route):
    project, environment = copy_of_the_project(tmp_path / "project"), tmp_path / "environment"
    venv.create(environment, symlinks=True)
    [packages] = environment.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = environment / "bin" / "python"
    if route == "wheel":
        run(*PIP, "wheel", *OFFLINE, project, folder=tmp_path)
        [source] = tmp_path.glob("*.whl")
    else:
        author = [
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.org",
            "-c",
            "commit.gpgsign=false",
        ]
        for arguments in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
            run("git", *arguments, folder=project)
        source = f"git+{project.as_uri()}"
    run(python, *PIP[1:], "install", "--ignore-installed", *OFFLINE, source, folder=tmp_path)
    shutil.rmtree(project)
    installed = {path.name for path in packages.iterdir() if path.is_dir() and "." not in path.name}
    assert installed == {"compiler", "studio"}

    hashql, query = environment / "bin" / "hashql", ("-e", "match (c: Company) return c.name")
    assert "Musterwohnen AG" in run(hashql, "run", *query, folder=tmp_path)
    run(hashql, "export", *query, "--theme", "dark", "-o", "out.png", folder=tmp_path)
    assert QImage(str(tmp_path / "out.png")).pixelColor(2, 500).name() == load_theme("dark").base
    module, nodes, icon_width = run(python, "-c", SHOW_WINDOW, folder=tmp_path).split()
    assert Path(module).is_relative_to(environment)
    assert int(nodes) > 10
    assert int(icon_width) == 16


def canonical(requirement):
    return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


def declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return set(map(canonical, project["dependencies"]))


def test_everything_imported_is_a_declared_dependency():
    imported = set()
    for path in [*ROOT.glob("compiler/**/*.py"), *ROOT.glob("studio/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported.update(alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.split(".")[0])
    providers = packages_distributions()
    for module in imported - sys.stdlib_module_names - {"compiler", "studio"}:
        assert declared() & set(map(canonical, providers[module])), module


def test_the_pins_cover_the_dependencies_and_agree():
    for_running, for_testing = (
        set((ROOT / "packaging" / f"requirements-{purpose}.txt").read_text().splitlines())
        for purpose in ("run", "test")
    )
    assert declared() <= set(map(canonical, for_running))
    assert {line.split()[0] for line in for_running} <= {line.split()[0] for line in for_testing}
    assert all("==" in line and "://" not in line for line in for_testing)


def test_the_run_script_passes_its_arguments_on_from_any_folder(tmp_path):
    (tmp_path / "a query.hql").write_text("6 * 7")
    output = run(
        ROOT / "packaging" / "run", "run", "a query.hql", "--format", "csv", folder=tmp_path
    )
    assert output.split() == ["value", "42"]
