"""The selected entities as they are at the playhead, with their other versions."""

from collections.abc import Iterable, Mapping
from html import escape
from urllib.parse import quote

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QTextBrowser

from compiler.temporal.instants import format_instant, is_finite
from compiler.temporal.intervals import Interval
from compiler.values.display import display
from studio.engine.subgraph import NONE, Subgraph
from studio.model.scene.frame import Frame
from studio.model.session import Session
from studio.model.theme import Theme
from studio.ui.appearance import Appearance
from studio.ui.changing.actions import ChangeActions

_MOST_ENTITIES = 12
_MOST_VERSIONS = 40
_LONGEST_VALUE = 2_000
_OFFERS = {
    "edit:": "Edit",
    "interval:": "Correct its interval",
    "link:": "Add a link",
    "archive:": "Archive",
}


class Inspector(QTextBrowser):
    def __init__(self, session: Session, appearance: Appearance, changes: ChangeActions) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Inspector")
        self._session, self._appearance, self._changes = session, appearance, changes
        self._html = ""
        self.document().setDocumentMargin(10)
        self.anchorClicked.connect(self._follow)
        session.stage.changed.connect(self._show)
        session.selection.changed.connect(self._show)
        appearance.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        frame, theme = self._session.frame, self._appearance.theme
        entities = self._session.selection.within(frame.scene.graph).tolist() if frame else []
        if frame and entities:
            page = _Page(frame, theme, with_versions=len(entities) == 1)
            html = f'<hr style="background-color: {theme.border}">'.join(
                map(page.entity, entities[:_MOST_ENTITIES])
            )
            if len(entities) > 1:
                offers = {"link:": "Link them"} if len(entities) == 2 else {}
                html = page.offers(offers | {"archive:": "Archive"}) + html
            if len(entities) > _MOST_ENTITIES:
                heading = f"The first {_MOST_ENTITIES} of {len(entities):,} selected"
                html = f"<p>{_muted(heading, theme)}</p>{html}"
        else:
            html = _muted(
                "Click an entity or a link on the canvas, or a row of the results.", theme
            )
        if html != self._html:
            self._html, scrolled = html, self.verticalScrollBar().value()
            self.setHtml(html)
            self.verticalScrollBar().setValue(scrolled)

    def _follow(self, url: QUrl) -> None:
        changes = self._changes
        if url.scheme() == "entity":
            self._session.selection.select([int(url.path())])
        elif url.scheme() == "edit":
            changes.edit(url.path())
        else:
            acts = {"interval": changes.correct_interval, "archive": changes.archive}
            acts.get(url.scheme(), changes.add_link)()


class _Page:
    def __init__(self, frame: Frame, theme: Theme, with_versions: bool) -> None:
        self._frame, self._theme, self._with_versions = frame, theme, with_versions
        self._graph: Subgraph = frame.scene.graph

    def entity(self, entity: int) -> str:
        graph, frame, theme = self._graph, self._frame, self._theme
        version = int(frame.versions[entity])
        colour = kind.colour(theme) if (kind := frame.kind(entity)) else theme.muted
        parts = [
            f'<big><span style="color: {colour}">●</span> <b>{_text(self._name(entity))}</b></big>'
        ]
        if version == NONE:
            parts.append(f"<p>{_muted('It does not exist at this moment.', theme)}</p>")
        elif not frame.found[entity]:
            parts.append(f"<p>{_muted('It is not in the result at this moment.', theme)}</p>")
        if self._with_versions and graph.versions.pieces_of(entity):
            parts.append(self.offers(_OFFERS))
        facts = [("type", _text(title)) for title in graph.type_titles(version)]
        facts.append(("id", _text(graph.ids[entity])))
        if graph.is_link[entity]:
            facts += [
                ("from", self._link_to(graph.source[entity])),
                ("to", self._link_to(graph.target[entity])),
            ]
        facts += [
            (name, self._editable(name, display(value)))
            for name, value in graph.properties(version).by_name().items()
        ]
        parts.append(self._table(facts))
        if self._with_versions:
            parts.append(self._versions(entity, version))
        return "".join(parts)

    def offers(self, texts: Mapping[str, str]) -> str:
        style = f"color: {self._theme.accent}; text-decoration: none"
        links = (
            f'<a style="{style}" href="{url}">{text.replace(" ", "&nbsp;")}</a>'
            for url, text in texts.items()
        )
        return f'<p style="margin: 4px 0">{_muted(" · ", self._theme).join(links)}</p>'

    def _editable(self, name: str, text: str) -> str:
        if not self._with_versions:
            return _text(text)
        style = f"color: {self._theme.text}; text-decoration: none"
        return (
            f'<a style="{style}" title="Click to edit" href="edit:{quote(name)}">{_text(text)}</a>'
        )

    def _name(self, entity: int) -> str:
        """One that does not exist at the moment goes by its last name."""
        version, pieces = int(self._frame.versions[entity]), self._graph.versions.pieces_of(entity)
        return self._graph.label(entity, pieces[-1] if version == NONE and pieces else version)

    def _link_to(self, entity: int) -> str:
        name, number = _text(self._name(entity)), self._graph.numbers[entity]
        return f'<a style="color: {self._theme.accent}" href="entity:{number}">{name}</a>'

    def _table(self, facts: Iterable[tuple[str, str]]) -> str:
        rows = "".join(
            f"<tr><td>{_muted(name, self._theme)}&nbsp;&nbsp;</td><td>{html}</td></tr>"
            for name, html in facts
        )
        return f'<table cellspacing="0" cellpadding="2" style="margin-top: 6px">{rows}</table>'

    def _versions(self, entity: int, current: int) -> str:
        """Each with the properties in which they differ."""
        graph = self._graph
        pieces = graph.versions.pieces_of(entity)
        first = max(pieces.start, min(current - _MOST_VERSIONS // 2, pieces.stop - _MOST_VERSIONS))
        listed = range(first, min(first + _MOST_VERSIONS, pieces.stop))
        heading = "Versions" if listed == pieces else f"Versions ({len(listed)} of {len(pieces):,})"
        parts = [f"<p><b>{heading}</b></p>"] if pieces else []
        contents = [dict(graph.properties(version).by_name()) for version in listed]
        varying = [
            name
            for name in dict.fromkeys(name for content in contents for name in content)
            if any(content.get(name) != contents[0].get(name) for content in contents)
        ]
        for version, content in zip(listed, contents, strict=True):
            when = escape(_interval(graph.versions.interval(version)))
            lines = [f"<b>▸ {when}</b>" if version == current else when]
            lines += [
                _muted(f"{name}: {display(content.get(name))}", self._theme) for name in varying
            ]
            parts.append(f'<p style="margin: 3px 0">{"<br>".join(lines)}</p>')
        return "".join(parts)


def _interval(interval: Interval) -> str:
    start, end = map(format_instant, interval)
    if is_finite(interval.start):
        return f"{start} to {end}" if end else f"since {start}"
    return f"until {end}" if end else "always"


def _text(text: str) -> str:
    shown = text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…"
    return escape(shown).replace("\n", "<br>")


def _muted(text: str, theme: Theme) -> str:
    return f'<span style="color: {theme.muted}">{_text(text)}</span>'
