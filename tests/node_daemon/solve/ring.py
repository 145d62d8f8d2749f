"""A busy ring, and changes to it."""

import random

from dpda.scenario import Scenario
from tests.networks import fields_of, ladder, scenario_of

NAMES = "abcde"
LINKS = [("a", "b", 14), ("b", "c", 11), ("c", "d", 13), ("d", "e", 12), ("a", "e", 9)]
LONGEST_ROUTE = 4  # hops
CALL = {"name": "call", "source": "b", "destination": "c", "utility": ladder([0.1], [1.6])}


def backbone(routing="downhill"):
    """Seventy videos, on a ring that has room for about half of what they want."""
    chance, flows = random.Random(1), []
    for _ in range(70):
        size, worth = chance.uniform(0.3, 0.8), chance.uniform(1, 3)
        video = ladder([size, 2 * size, 4 * size], [worth, 1.6 * worth, 2 * worth])
        flows.append((*chance.sample(NAMES, 2), video))
    return scenario_of(LINKS, flows, routing=routing)


def changed(scenario, change):
    fields = fields_of(scenario)
    match change:
        case "a call arrives":
            fields["flows"] = [*fields["flows"], CALL]
        case "a flow leaves":
            fields["flows"] = fields["flows"][1:]
        case "a link gains 1%":
            fields["links"][1]["capacity"] *= 1.01
        case "a link is halved":
            fields["links"][1]["capacity"] /= 2
    return Scenario.model_validate(fields)
