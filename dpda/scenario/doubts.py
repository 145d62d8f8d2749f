"""What a scenario may say, but its author is unlikely to mean."""

from collections.abc import Iterator

from dpda.scenario.faults import printable, some
from dpda.scenario.model import Scenario
from dpda.scenario.utilities import PointsSpec


def doubts(scenario: Scenario) -> Iterator[str]:
    """A warning for each."""
    given = [(flow.name, flow.utility, flow.min_rate) for flow in scenario.flows] + [
        (name, change["utility"], change.get("min_rate", 0.0))
        for step in scenario.timeline
        for name, change in step.flows.items()
        if change and "utility" in change
    ]
    paid: dict[str, PointsSpec] = {}
    for name, utility, min_rate in given:
        spec = scenario.utilities.get(utility) if isinstance(utility, str) else utility
        if not isinstance(spec, PointsSpec) or spec.values[0] <= 0:
            continue
        if not min_rate or min_rate < spec.rates[0]:  # or the guarantee keeps it on the curve
            paid.setdefault(name, spec)
    if paid:
        name, spec = next(iter(paid.items()))
        remedy = "add the point (0, 0)" if spec.rates[0] else "start it at the point (0, 0)"
        yield (
            "a `points` utility pays at rate 0, so these flows may be given nothing: "
            f"{some(list(paid))}. With no rate, {printable(name)} still earns its first value, "
            f"{spec.values[0]:g}; unless that is meant, {remedy}"
        )
