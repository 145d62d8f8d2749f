"""From plain data to a scenario, or to one error that lists every fault in the user's terms."""

from collections.abc import Mapping, Sequence
from typing import Any

from dpda.scenario.diagnosis import Locate, build
from dpda.scenario.faults import Fault
from dpda.scenario.model import Scenario

__all__ = ["Locate", "validate"]


def validate(
    data: Mapping[str, Any], origin: str, locate: Locate | None = None, known: Sequence[Fault] = ()
) -> Scenario:
    """`known` are faults already found in the file, to be listed with the others."""
    return build(Scenario, data, origin, locate, known)
