"""Runs a case file, as in section 7.7 of the thesis.

Directives:

    //@ run: pass | fail | skip     `fail` is the default
    //@ description: …
    //@ covers: S-TUP, Listing 9    what it shows of the thesis
    //@ suite: run | check | hql | jexpr   the last two format it; `run` is the default
    //@ input: name=JSON
    //@ snapshot: no
    //@ pad: N                      adds N spaces
    //@ module: a::b [encoding]     the lines from here on are that module's file

An annotation is `//~`, a line marker, `ERROR` or `WARNING`, `[code]`, and a piece of the text. With
no marker it is about its own line; each `^` goes one line up and each `v` one down; `|` is the line
of the annotation before, and `?` any line. Every diagnostic needs one, and every annotation a
diagnostic.

What the case prints is compared with `x.stdout` and `x.stderr`. `BLESS=1` writes those instead.
"""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from compiler.diagnostics.render import render_text
from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import compile_query, format_query
from compiler.plan.inputs import GivenInputs
from compiler.resolve.surroundings import Surroundings
from compiler.values.display import display
from studio.engine.query import ModuleFolder, syntax_of
from tests.support.language import evaluated
from tests.support.ontologies import HARBOUR, entity_type, ontology_of, property_type

ONTOLOGY = ontology_of(
    [
        *HARBOUR,
        entity_type("Buoy"),
        entity_type("Other Buoy") | {"title": "Buoy"},
        property_type("Colour", "Text"),
        property_type("Light Colour", "Text") | {"title": "Colour"},
        entity_type("Beacon", "Colour", "Light Colour"),
    ]
)
FOLDER = Path(__file__).parents[1] / "compiler" / "cases"
_DIRECTIVES = {"run", "description", "covers", "suite", "input", "snapshot", "pad", "module"}
_DIRECTIVE = re.compile(r"^//@ *([a-z]+): *(.*)$", re.MULTILINE)
_ANNOTATION = re.compile(r"//~(\^+|v+|\||\?)? (ERROR|WARNING)(?:\[(.*?)\])? *(.*?)(?=//~|$)")


@dataclass(frozen=True)
class Annotation:
    line: int | None
    severity: str
    code: str | None
    fragment: str

    def matches(self, diagnostic):
        texts = [diagnostic.message, diagnostic.help, diagnostic.note, diagnostic.caption]
        texts += [label.text for label in diagnostic.labels]
        return (
            self.line in (None, diagnostic.span.position[0])
            and self.severity.lower() == diagnostic.severity
            and self.code in (None, diagnostic.code)
            and any(self.fragment in text for text in texts if text)
        )


class Case:
    def __init__(self, path, text=None):
        self.path, self.text = path, path.read_text(encoding="utf-8") if text is None else text
        self._directives = _DIRECTIVE.findall(self.text)
        assert {name for name, _ in self._directives} <= _DIRECTIVES

    def every(self, name):
        return [value.strip() for own, value in self._directives if own == name]

    def one(self, name, default):
        return (self.every(name) or [default])[0]

    @property
    def annotations(self):
        found = []
        for number, line in enumerate(self.text.split("\n"), 1):
            own = _ANNOTATION.findall(line)
            assert len(own) == line.count("//~"), f"line {number} has a malformed annotation"
            for marker, severity, code, fragment in own:
                about = number - marker.count("^") + marker.count("v")
                about = {"?": None, "|": found[-1].line if found else number}.get(marker, about)
                found.append(Annotation(about, severity, code or None, fragment.strip()))
        return found

    def source(self):
        """It writes the modules to the current folder. Their lines keep their numbers."""
        query, *modules = re.split(r"(?m)^(?=//@ module:)", re.sub(r" *//~.*", "", self.text))
        lines = query.count("\n")
        for text, directive in zip(modules, self.every("module"), strict=True):
            name, _, encoding = directive.partition(" ")
            file = Path(name.replace("::", "/") + ".hql")
            file.parent.mkdir(exist_ok=True)
            file.write_bytes(("\n" * lines + text).encode(encoding or "utf-8"))
            lines += text.count("\n")
        return Source(self.path.name, query + " " * int(self.one("pad", 0)), syntax_of(self.path))

    def compile(self, source):
        inputs = GivenInputs(dict(each.split("=", 1) for each in self.every("input")))
        return compile_query(source, Surroundings(lambda: ONTOLOGY, ModuleFolder(Path())), inputs)

    def outcome(self):
        """What it prints, and its diagnostics."""
        source, suite = self.source(), self.one("suite", "run")
        if suite in tuple(Syntax):
            text, diagnostics = format_query(source, Syntax(suite))
            return text or "", diagnostics
        compilation = self.compile(source)
        printed = f"type: {compilation.type}\n" if compilation.type else ""
        if suite == "check":
            return printed, compilation.diagnostics
        evaluation = evaluated(compilation)
        rows = evaluation.rows or ()
        printed += "".join(f"value: {display(row.value)}\n" for row in rows)
        return printed, evaluation.compilation.diagnostics

    def faults(self, diagnostics):
        annotations = self.annotations
        faults = [
            f"nothing matches {a}" for a in annotations if not any(map(a.matches, diagnostics))
        ]
        unmarked = [each for each in diagnostics if not any(a.matches(each) for a in annotations)]
        faults += [f"not annotated: {render_text([each])}" for each in unmarked]
        for line in {each.line for each in annotations if each.line}:
            found = sum(each.span.position[0] == line for each in diagnostics)
            if found > sum(each.line in (line, None) for each in annotations):
                faults.append(f"line {line} has more diagnostics than annotations")
        has_failed = any(each.severity == "error" for each in diagnostics)
        if has_failed != (self.one("run", "fail") == "fail"):
            faults.append(f"it should {self.one('run', 'fail')}")
        return faults

    def compare(self, suffix, text):
        file = self.path.with_suffix(suffix)
        if os.environ.get("BLESS"):
            file.write_text(text, encoding="utf-8") if text else file.unlink(missing_ok=True)
        assert text == (file.read_text(encoding="utf-8") if file.exists() else "")


CASES = [Case(path) for path in sorted(FOLDER.rglob("*")) if path.suffix in (".hql", ".jsonc")]
