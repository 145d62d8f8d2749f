"""What the user may say about a file, where the file does not."""

from dataclasses import dataclass
from typing import Literal

from dpda.importers import counts
from dpda.scenario.parts import Mode
from node_daemon.model.plan import RoutingRule

DEFAULT_UTILITY = "video-hd"
NO_WEIGHTS = "none"

DateOrder = Literal["day-first", "month-first"]


@dataclass(frozen=True)
class Options:
    demands: str | tuple[str, ...] | None = None
    """Files or folders whose demands replace the topology's own, one after another in time."""
    scale_demands: float = 1.0
    capacity_attribute: str | None = None
    weight_attribute: str | None = None
    """Or `NO_WEIGHTS`."""
    default_capacity: float | None = None
    """In Mbit/s, for links that have none."""
    input_unit: str | None = None
    """Of rates for which the files state none."""
    mode: Mode | None = None
    routing: RoutingRule | None = None
    utility: str = DEFAULT_UTILITY
    flows: int | None = None
    """How many flows to make up."""
    churn: float | None = None
    """Seconds for which a flow stays on average, in a made-up timed timeline."""
    duration: float | None = None
    """Of that timeline."""
    seed: int = 0
    encoding: str | None = None
    """Of files that are not Unicode."""
    decimal: Literal["point", "comma"] | None = None
    columns: tuple[tuple[str, ...], ...] = ()
    """Headings of a CSV file's two ends and its rate, where they are not usual ones."""
    interval: float | None = None
    """The seconds over which demands were counted, if they are counts of bytes or bits."""
    dates: DateOrder | None = None

    @property
    def rate_unit(self) -> str | None:
        """`input_unit`, unless it says what the demands count over the `interval`."""
        return None if self.interval and counts.bits_in(self.input_unit or "") else self.input_unit

    @property
    def demand_paths(self) -> tuple[str, ...]:
        return (self.demands,) if isinstance(self.demands, str) else self.demands or ()
