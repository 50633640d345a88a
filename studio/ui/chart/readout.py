"""The exact values at an instant, as a tooltip's HTML."""

from html import escape

from compiler.temporal.instants import Instant
from compiler.values.display import display
from studio.model.chart.view import ChartView
from studio.model.theme import Theme
from studio.model.time_words import spoken
from studio.ui.chart.pens import series_pen

_LINE_LENGTH = 60
_LONGEST_VALUE = 10 * _LINE_LENGTH
_MOST_ROWS = 24


def readout(view: ChartView, instant: Instant, theme: Theme) -> str:
    readings = [(group, cell) for group in view.drawn() for cell in view.reading(group, instant)]
    rows = [
        f'<tr><td><font color="{series_pen(view.looks[group], theme, 1).color().name()}">●</font> '
        f"{_lines(view.title(group))}&nbsp;&nbsp;</td>"
        f'<td align="right">{_lines(display(cell))}</td></tr>'
        for group, cell in readings[:_MOST_ROWS]
    ]
    more = len(readings) - len(rows)
    remark = f"and {more:,} more" if more else "" if rows else "No value is drawn here"
    last = f'<tr><td colspan="2">{remark}</td></tr>' if remark else ""
    heading = f'<tr><th colspan="2" align="left">{spoken(instant)}</th></tr>'
    return f'<table style="white-space: pre" cellspacing="2">{heading}{"".join(rows)}{last}</table>'


def _lines(text: str) -> str:
    """Qt would not break a long number, and the tooltip would outgrow the screen."""
    starts = range(0, min(len(text), _LONGEST_VALUE), _LINE_LENGTH)
    lines = [escape(text[start : start + _LINE_LENGTH]) for start in starts]
    if len(text) > _LONGEST_VALUE:
        lines.append(f"and {len(text) - _LONGEST_VALUE:,} more digits")
    return "<br>".join(lines)
