"""Making up a timed timeline in which a scenario's flows come and go."""

import math
import random
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from dpda.errors import InputError
from dpda.scenario import limits
from dpda.scenario.model import Scenario
from dpda.scenario.parts import Flow
from dpda.scenario.validation import validate

STAYS = 5  # how long a timeline lasts by default, in mean stays
MOST_CHANGES = 500_000  # so that the file stays within the limits on reading one


def with_churn(
    scenario: Scenario, stay: float, duration: float | None = None, seed: int = 0
) -> Scenario:
    """The scenario with a timed timeline, in place of any that it had.

    Each flow becomes two copies, `NAME.1` and `NAME.2`. Each copy is on and off in turn, for
    exponential times with a mean of `stay` seconds, so the mean load is the scenario's. The last
    step is at `duration`. Steps fall on whole milliseconds, or on as coarse a grid as keeps them
    within the limit on steps.
    """
    duration = STAYS * stay if duration is None else duration
    _check(len(scenario.flows), stay, duration)
    grid = math.ceil(1000 * duration / limits.STEPS)  # in milliseconds
    start: list[Flow] = []
    steps: defaultdict[float, dict[str, Any]] = defaultdict(dict, {duration: {}})
    for flow in scenario.flows:
        keys = {key: getattr(flow, key) for key in _stated_keys(flow)}
        for name in (f"{flow.name}.1", f"{flow.name}.2"):
            chance = random.Random(f"{seed} {name}")  # so that no flow's times depend on another's
            if is_on := chance.random() < 0.5:
                start.append(flow.model_copy(update={"name": name}))
            for moment in _switching_times(chance, stay, duration):
                changes = steps[min(math.ceil(1000 * moment / grid) * grid / 1000, duration)]
                is_on = not is_on
                if name in changes:  # it switches back within the same step
                    del changes[name]
                else:
                    changes[name] = keys if is_on else None
    timeline = [
        {"at": at, "flows": flows} for at, flows in sorted(steps.items()) if flows or at == duration
    ]
    stated = {key: getattr(scenario, key) for key in scenario.model_fields_set}
    return validate(stated | {"flows": start, "timeline": timeline}, scenario.name)


def _check(flows: int, stay: float, duration: float) -> None:
    for name, seconds in (("the mean stay", stay), ("the duration", duration)):
        if not 0 < seconds <= limits.SECONDS:
            raise InputError(f"{name} must be above 0 and at most {limits.SECONDS:,} s")
    if (changes := 2 * flows * duration / stay) > MOST_CHANGES:
        raise InputError(
            f"{flows:,} flows would come and go about {changes:,.0f} times, past the limit of "
            f"{MOST_CHANGES:,}; give a shorter duration or a longer stay"
        )


def _stated_keys(flow: Flow) -> list[str]:
    fields = Flow.model_fields.items()
    return [key for key, field in fields if key != "name" and getattr(flow, key) != field.default]


def _switching_times(chance: random.Random, stay: float, duration: float) -> Iterator[float]:
    moment = 0.0
    while (moment := moment + chance.expovariate(1 / stay)) < duration:
        yield moment
