"""Scenarios: a network, its flows and their utilities, as read from and written to files."""

from dpda.scenario.model import Scenario
from dpda.scenario.parts import Capacity, Flow, Impairment, Link, Match, Node
from dpda.scenario.reading import load, parse
from dpda.scenario.timeline import Step
from dpda.scenario.units import parse_duration
from dpda.scenario.writing import dump

__all__ = [
    "Capacity",
    "Flow",
    "Impairment",
    "Link",
    "Match",
    "Node",
    "Scenario",
    "Step",
    "dump",
    "load",
    "parse",
    "parse_duration",
]
