"""From a change of the sketch to the text that has it."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from typing import TypeAlias

from compiler.assist.edits import Edit, RefusalError, edited
from compiler.assist.sketch.merging import merge
from compiler.assist.sketch.model import Sketch
from compiler.assist.sketch.printing import printer_for, text_of
from compiler.assist.sketch.reading import read_sketch
from compiler.assist.sketch.tidying import tidy
from compiler.diagnostics.source import Source
from compiler.pipeline import compile_query
from compiler.resolve.surroundings import Surroundings

Change: TypeAlias = Callable[[Sketch], object]


def changed(sketch: Sketch, change: Change) -> Sketch:
    copy = deepcopy(sketch)
    change(copy)
    tidy(copy)
    return copy


def write_change(source: Source, sketch: Sketch, change: Change, surroundings: Surroundings) -> str:
    """`sketch` is that of `source`. The new text is read back, and must draw as was asked."""
    old, new = (
        printer_for(each, source.syntax).pieces() for each in (sketch, changed(sketch, change))
    )
    # Trust fails where one gap opens a bracket that need not be there, and another closes it.
    for is_trusting in (True, False):
        if sketch.parts:
            edits = merge(source, sketch.place, old, new, is_trusting=is_trusting)
        else:
            is_fresh_line = source.text[-1:] in ("", "\n")
            edits = [Edit(*sketch.place, "\n" * (not is_fresh_line) + text_of(new) + "\n")]
        text = edited(source.text, edits)
        read = read_sketch(compile_query(replace(source, text=text), surroundings))
        if isinstance(read, Sketch) and text_of(
            printer_for(read, source.syntax).pieces()
        ) == text_of(new):
            return text
    cause = (
        "the text around it would change its meaning" if isinstance(read, Sketch) else read.message
    )
    raise RefusalError(f"that cannot be done in the picture: {cause}")
