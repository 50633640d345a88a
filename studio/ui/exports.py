"""What File > Export writes: the answer and the view as they stand when it is chosen."""

from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path

import numpy as np

from compiler.temporal.instants import Instant
from compiler.temporal.intervals import Interval
from studio.engine.excerpt import Excerpt
from studio.engine.result import Result
from studio.engine.spans import Mask
from studio.engine.threads import CheckIn
from studio.formats.exporter import WRITERS, format_of
from studio.model.scene.frame import Frame
from studio.model.session import Session
from studio.model.time_words import describe_axes
from studio.ui.canvas.page import Page
from studio.ui.canvas.picture import Picture


class Scope(Enum):
    MOMENT = "This Moment"
    INTERVAL = "The Whole Interval"
    SELECTION = "The Selection"


@dataclass(frozen=True)
class Export:
    scope: Scope
    result: Result
    shown: Instant | Interval
    page: Page
    caption: str

    @classmethod
    def of(cls, scope: Scope, session: Session, page: Page) -> "Export":
        assert session.answer
        caption = session.timeline.words(dated=True)
        return cls(scope, session.answer.result, session.stage.shown, page, caption)

    def write(self, path: Path, check_in: CheckIn) -> None:
        if writer := WRITERS.get(format_of(path)):
            when = None if self.scope is Scope.INTERVAL else self.shown
            chosen = self._chosen() if self.scope is Scope.SELECTION else None
            writer(Excerpt.of(self.result, when, chosen, check_in), path)
        else:
            self.picture().write(path, check_in)

    def picture(self) -> Picture:
        figure, frame, caption = self.page.figure, self.page.figure.frame, self.caption
        if self.scope is Scope.INTERVAL:
            whole = Frame.at(frame.scene, self.result.axes.window).hiding(frame.hidden)
            page = replace(self.page, figure=replace(figure, frame=whole)).fitted()
            return Picture(page, describe_axes(self.result.axes))
        if self.scope is Scope.SELECTION:
            part = frame.only(frame.scene.graph.around(self._chosen(), frame.present))
            figure = replace(figure, frame=part, selected=figure.selected[:0])
        return Picture(replace(self.page, figure=figure), caption)

    def _chosen(self) -> Mask:
        chosen = np.zeros(len(self.result.subgraph), np.bool_)
        chosen[self.page.figure.selected] = True
        return chosen
