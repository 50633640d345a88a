"""What the manual shows is run."""

import json
import re
import shlex

import pytest

from studio.cli.main import execute
from tests.support.graphs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "".join(page.read_text(encoding="utf-8") for page in PAGES)
EXAMPLES = re.findall(r"```(hql|hql-error|jsonc|quirrel)\n(.*?)```", MANUAL, re.DOTALL)
WRITES = re.findall(r"```(hql|jsonc)-write\n(.*?)```", MANUAL, re.DOTALL)
MODULES = {text: found[1] for _, text in EXAMPLES if (found := re.match(r"// (\S+\.hql)\n", text))}


@pytest.fixture
def hashql(example, capsys, tmp_path, monkeypatch):
    """Runs a command beside the manual's modules, and gives its JSON."""
    monkeypatch.chdir(tmp_path)
    for text, name in MODULES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")

    def run(*arguments):
        execute([*arguments, "--db", example.url, "--format", "json"])
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize(("language", "text"), EXAMPLES, ids=[text[:30] for _, text in EXAMPLES])
def test_an_example_does_what_its_last_comment_says(hashql, language, text):
    """With no such comment, it has rows."""
    verb, claim = (re.findall(r"^// (gives|has|fails) (.*)\n\Z", text, re.M) or [("", "")])[0]
    assert (verb == "fails") == (language == "hql-error")
    query = ("-e", text, "--syntax", language.replace("jsonc", "jexpr").removesuffix("-error"))
    output = hashql("check", MODULES[text]) if text in MODULES else hashql("run", *query)
    assert [each["code"] for each in output["diagnostics"]] == [claim] * (verb == "fails")
    if verb == "gives":
        assert output["rows"] == [{"value": json.loads(claim)}]
    elif verb == "has":
        assert hashql("check", *query)["type"] == claim
    elif not verb and text not in MODULES:
        assert output["rows"]


@pytest.mark.parametrize(("language", "text"), WRITES, ids=[text[:30] for _, text in WRITES])
def test_a_write_would_change_the_example(hashql, language, text):
    output = hashql("run", "-e", text, "--syntax", language.replace("jsonc", "jexpr"), "--dry-run")
    assert (output["diagnostics"], bool(output["rows"])) == ([], True)


def test_the_diagnostic_that_the_manual_shows(example, capsys):
    [(shown, query)] = re.findall(r"```text\n(error.*?^1 \| (.*?)$.*?)```", MANUAL, re.S | re.M)
    execute(["check", "--db", example.url, "-e", query])
    assert capsys.readouterr().err == shown


def test_the_readmes_commands(example, tmp_path, monkeypatch):
    (tmp_path / "resources").symlink_to(ROOT / "resources")
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^\./packaging/run ((?:run|export|fmt) .*)", MANUAL, re.MULTILINE)
    assert [execute([*shlex.split(line), "--db", example.url]) for line in commands] == [0] * 4


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)]+)\)", page.read_text(encoding="utf-8")):
        file, _, anchor = target.partition("#")
        linked = page.parent / file if file else page
        assert linked.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", linked.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in titles]
