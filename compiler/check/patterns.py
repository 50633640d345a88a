"""The types of a pattern's variables: what is written, narrowed by what each link can join."""

from typing import NamedTuple

from compiler.check import pattern_errors as errors
from compiler.check.typing import Candidates
from compiler.diagnostics.diagnostic import Diagnostic, Fix
from compiler.diagnostics.wording import listing
from compiler.ontology.ontology import Ontology
from compiler.resolve import hir
from compiler.syntax.ast import Repeat
from compiler.types.graph import entity_of, type_names


class _Ends(NamedTuple):
    links: frozenset[str]
    sources: frozenset[str]
    targets: frozenset[str]


def infer(
    pattern: hir.Pattern, outer: Candidates, ontology: Ontology
) -> tuple[Candidates, list[Diagnostic]]:
    inference = _Inference(outer, ontology)
    for mention in pattern.mentions:
        inference.declare(mention)
    changed = True
    while changed:
        changed = False
        for connection in pattern.connections:
            changed |= inference.connect(connection)
    return inference.candidates, inference.diagnostics


class _Inference:
    def __init__(self, outer: Candidates, ontology: Ontology) -> None:
        self._ontology = ontology
        self._refused: set[hir.Connection] = set()
        self.candidates = dict(outer)
        self.diagnostics: list[Diagnostic] = []

    def declare(self, mention: hir.Mention) -> None:
        earlier = self.candidates.get(mention.variable, self._ontology.all_types)
        both = None if earlier is None or mention.types is None else earlier & mention.types
        if earlier and mention.types and not both:
            found = entity_of(earlier, self._ontology)
            self.diagnostics.append(errors.conflicting_types(mention, found))
            both = None
        self.candidates[mention.variable] = both

    def connect(self, connection: hir.Connection) -> bool:
        """Narrows the link and its ends to what fits together. True if anything changed."""
        mentions = (connection.link, connection.source, connection.target)
        links, sources, targets = (self.candidates[mention.variable] for mention in mentions)
        if links is None or sources is None or targets is None or connection in self._refused:
            self._give_up(connection)
            return False
        asked = _Ends(links, sources, targets)
        if connection.repeat:
            return self._repeat(connection, connection.repeat, asked)
        possible = self._possible(asked)
        narrowed: dict[hir.Variable, frozenset[str]] = {}
        for mention, types in zip(mentions, possible, strict=True):
            # A loop names one variable at both ends.
            narrowed[mention.variable] = narrowed.get(mention.variable, types) & types
        if all(narrowed.values()):
            self.candidates.update(narrowed)
            return possible != asked
        if possible.links:
            link = entity_of(possible.links, self._ontology)
            self.diagnostics.append(errors.impossible_loop(connection, link))
        else:
            self.diagnostics.append(self._explain(connection, asked))
        self._give_up(connection)
        return False

    def _repeat(self, connection: hir.Connection, repeat: Repeat, asked: _Ends) -> bool:
        """The first link must fit the source and the last the target, if there has to be one."""
        anything = self._ontology.all_types
        links = self._possible(_Ends(asked.links, anything, anything)).links
        sources, targets = asked.sources, asked.targets
        if repeat.least:
            sources = self._possible(asked._replace(targets=anything)).sources
            targets = self._possible(asked._replace(sources=anything)).targets
        if connection.source.variable is connection.target.variable:
            sources = targets = sources & targets
        if not (links and sources and targets):
            is_loop = bool(self._possible(asked).links)
            self.diagnostics.append(
                errors.impossible_loop(connection, entity_of(links, self._ontology))
                if is_loop
                else self._explain(connection, asked)
            )
            self._give_up(connection)
            return False
        self.candidates[connection.link.variable] = links
        self.candidates[connection.source.variable] = sources
        self.candidates[connection.target.variable] = targets
        return (links, sources, targets) != asked

    def _give_up(self, connection: hir.Connection) -> None:
        """Ends that relied on this link for their type would only cause further errors."""
        self._refused.add(connection)
        for mention in (connection.link, connection.source, connection.target):
            if self.candidates[mention.variable] == self._ontology.all_types:
                self.candidates[mention.variable] = None

    def _possible(self, asked: _Ends) -> _Ends:
        fitting = [
            (link, source, reached)
            for link in asked.links & self._ontology.link_types
            for source, targets in self._ontology.joins[link].items()
            if source in asked.sources and (reached := targets & asked.targets)
        ]
        return _Ends(
            frozenset(link for link, _, _ in fitting),
            frozenset(source for _, source, _ in fitting),
            frozenset().union(*(targets for _, _, targets in fitting)),
        )

    def _explain(self, connection: hir.Connection, asked: _Ends) -> Diagnostic:
        ontology, anything = self._ontology, self._ontology.all_types
        if not asked.links & ontology.link_types:
            known = set(map(ontology.type_name, ontology.link_types))
            return errors.not_a_link(connection.link, entity_of(asked.links, ontology), known)
        note = None
        usual = self._possible(_Ends(asked.links, anything, anything))
        if usual.links and (name := connection.link.type_name):
            ends = f"{self._either(usual.sources)} to {self._either(usual.targets)}"
            note = f"`{name.text}` goes from {ends}"
        sides = (entity_of(asked.sources, ontology), entity_of(asked.targets, ontology))
        return errors.impossible_link(connection, sides, note, *self._repair(connection, asked))

    def _repair(self, connection: hir.Connection, asked: _Ends) -> tuple[str | None, Fix | None]:
        """The smallest change that makes the link fit: its direction, its type, or one end's."""
        if self._possible(asked._replace(sources=asked.targets, targets=asked.sources)).links:
            return f"turn the arrow round: `{'<-[…]-' if connection.forward else '-[…]->'}`", None
        if link := self._junction_for(connection, asked):
            return f"did you mean to start at `({link})`?", Fix(connection.source.span, f"({link})")
        anything = self._ontology.all_types
        options = (
            (connection.link, self._possible(asked._replace(links=anything)).links),
            (connection.target, self._possible(asked._replace(targets=anything)).targets),
            (connection.source, self._possible(asked._replace(sources=anything)).sources),
        )
        for mention, types in options:
            if types and (written := mention.type_name):
                names = type_names(types, self._ontology)
                fix = Fix(written.span, *names) if len(names) == 1 else None
                return f"did you mean {self._either(types)} for `{written.text}`?", fix
        return None, None

    def _junction_for(self, connection: hir.Connection, asked: _Ends) -> str | None:
        """The usual slip with a T-junction is to leave from an end of a link, not from the link."""
        for variable, types in self.candidates.items():
            if variable.name and variable is not connection.link.variable:
                sources = (types or frozenset()) & self._ontology.link_types
                if self._possible(asked._replace(sources=sources)).links:
                    return variable.name
        return None

    def _either(self, types: frozenset[str]) -> str:
        return listing(type_names(types, self._ontology), "or")
