"""Quirrel text as a checked set."""

from typing import NamedTuple

from compiler.diagnostics.diagnostic import MAX_ERRORS, Report
from compiler.diagnostics.source import Source, Span
from compiler.ontology.ontology import Ontology
from compiler.plan.planner import Plan, Strategy, optimised
from compiler.quirrel.elaboration import Elaborator
from compiler.quirrel.events import Events
from compiler.quirrel.lowering import lower_quirrel
from compiler.resolve.sightings import Sightings
from compiler.resolve.surroundings import Surroundings
from compiler.syntax.quirrel.parser import parse_quirrel
from compiler.types.kinds import GraphType, Type


class Checked(NamedTuple):
    events: Events
    span: Span
    ontology: Ontology | None

    @property
    def type(self) -> Type:
        return GraphType(self.events.value.type)

    def plan(self, is_timed: bool, strategy: Strategy) -> Plan:
        program = lower_quirrel(self.events, self.span, is_timed)
        program = optimised(program, self.ontology or Ontology(), is_timed, strategy, False)
        return Plan(program, self.events.value.type, False)


def check_quirrel(
    source: Source, surroundings: Surroundings, report: Report, sightings: Sightings | None = None
) -> Checked | None:
    if not (root := parse_quirrel(source, report)):
        return None
    elaborator = Elaborator(surroundings, report, sightings)
    if not (events := elaborator.query(root)):
        return None
    report.diagnostics += elaborator.warnings()[:MAX_ERRORS]
    return Checked(events, root.span, elaborator.graph.loaded)
