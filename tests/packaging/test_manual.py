"""What the manual shows is run."""

import re
import shlex

import pytest

from studio.cli.main import execute
from tests.support.graphs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "".join(page.read_text(encoding="utf-8") for page in PAGES)


def blocks(language):
    found = re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)
    assert found
    return found


@pytest.mark.parametrize("query", blocks("hql"), ids=lambda query: query[:30])
def test_a_query_has_rows(example, query):
    assert example.values(query)


@pytest.mark.parametrize("query", blocks("hql-error"), ids=lambda query: query[:30])
def test_a_wrong_query_is_refused(example, query):
    assert execute(["check", "--db", example.url, "-e", query]) == 1


def test_the_readmes_commands(example, tmp_path, monkeypatch):
    (tmp_path / "resources").symlink_to(ROOT / "resources")
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^\./packaging/run ((?:run|export) .*)", MANUAL, re.MULTILINE)
    assert [execute([*shlex.split(line), "--db", example.url]) for line in commands] == [0] * 3


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)]+)\)", page.read_text(encoding="utf-8")):
        file, _, anchor = target.partition("#")
        assert (page.parent / file).exists(), target
        if anchor:
            assert (
                f"# {anchor.replace('-', ' ')}\n" in (page.parent / file).read_text("utf-8").lower()
            )
