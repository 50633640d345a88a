"""Each rewrite and push-down has a file in `rewrites/`: a query, and its MIR without and with it.

`BLESS=1` rewrites the MIR in them.
"""

import os
from pathlib import Path

import pytest

from compiler.check.checker import check
from compiler.diagnostics.diagnostic import Report
from compiler.diagnostics.source import Source
from compiler.explain.programs import print_program
from compiler.plan.lowering.expressions import lower
from compiler.plan.placement.placer import PUSH_DOWNS, place
from compiler.plan.placement.site import Site
from compiler.plan.rewrites.remove_dead_code import remove_dead_code
from compiler.plan.rewrites.rewriter import REWRITES, rewrite
from compiler.resolve.resolver import resolve
from compiler.resolve.rules import Rules
from compiler.resolve.surroundings import Surroundings
from tests.support.language import ONTOLOGY

FOLDER = Path(__file__).parent / "rewrites"
PASSES = (*REWRITES, remove_dead_code, *PUSH_DOWNS)


def optimised(text, passes, is_placed):
    report = Report()
    resolved = resolve(Source("query", text), Surroundings(lambda: ONTOLOGY), Rules(), report)
    _, typing = check(resolved, report)
    assert not report.errors
    program = lower(resolved.root, typing, {}, ONTOLOGY)
    program = rewrite(program, [each for each in REWRITES if each in passes])
    if remove_dead_code in passes:
        program = remove_dead_code(program)
    if is_placed:
        program = place(program, Site(ONTOLOGY, is_timed=False), passes)
    return print_program(program, ONTOLOGY)


@pytest.mark.parametrize("tested", PASSES, ids=lambda each: each.__name__)
def test_before_and_after(tested):
    path, is_placed = FOLDER / f"{tested.__name__}.txt", tested in PUSH_DOWNS
    query = path.read_text("utf-8").partition("\n--- before")[0]
    before = optimised(query, [each for each in PASSES if each is not tested], is_placed)
    after = optimised(query, PASSES, is_placed)
    assert before != after
    text = f"{query}\n--- before\n{before}\n\n--- after\n{after}\n"
    if os.environ.get("BLESS"):
        path.write_text(text, "utf-8")
    assert path.read_text("utf-8") == text
