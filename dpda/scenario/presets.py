"""Named utilities for common traffic, usable wherever a utility's name is.

The rates are typical of each service. The values are ours: a quality score on which a good
picture is worth about 20 and a good call about 5.
"""

from functools import cache

from dpda.scenario.units import DEFAULT_UNIT, convert
from dpda.scenario.utilities import LadderSpec, PointsSpec, TableSpec

PRESETS: dict[str, LadderSpec | PointsSpec] = {  # in Mbit/s
    "video-sd": LadderSpec(rates=(0.4, 0.8, 1.5), values=(3, 6, 9)),
    "video-hd": LadderSpec(rates=(0.5, 1.5, 3, 6), values=(4, 9, 14, 20)),
    "video-4k": LadderSpec(rates=(1.5, 3, 6, 10, 16), values=(9, 14, 20, 23, 26)),
    "video-call": LadderSpec(rates=(0.15, 0.6, 1.2, 3), values=(4, 9, 13, 16)),
    "voice": LadderSpec(rates=(0.024, 0.04, 0.08), values=(3, 4, 5)),
    "voice-g711": LadderSpec(rates=(0.0872,), values=(4,)),
    "elastic": PointsSpec(rates=(0, 1, 2.5, 5, 10), values=(0, 5, 9, 13, 17)),
}


@cache
def preset(name: str, unit: str) -> TableSpec:
    """A preset, with its rates in `unit`."""
    table = PRESETS[name]
    rates = tuple(convert(rate, DEFAULT_UNIT, unit) for rate in table.rates)
    return table.model_copy(update={"rates": rates})
