"""One file being imported: its text, and the nodes, links, demands and faults found in it."""

import unicodedata
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from dpda.errors import InputError
from dpda.importers.notes import Kind, Notes
from dpda.importers.options import Options
from dpda.importers.topohub import PREFIX
from dpda.scenario import limits, units
from dpda.scenario.faults import MOST_SHOWN, Fault, Place, quote
from dpda.scenario.fields import CONTROL_CHARACTER
from dpda.scenario.parts import Mode
from dpda.scenario.validation import Locate

Where = int | Place
"""A line, or in a JSON file a place whose line is looked up only if it is needed."""

Position = tuple[float, float]


class Site(NamedTuple):
    """A node as its file describes it. Labels may repeat; ids may not."""

    label: str
    position: Position | None = None


class Edge(NamedTuple):
    """A link as its file lists it, before parallel ones are added up."""

    where: Where
    tail: str
    head: str
    capacity: float | None
    weight: float = 1.0
    mode: Mode | None = None


class Demand(NamedTuple):
    where: Where
    source: str
    destination: str
    rate: float


@dataclass
class Source:
    """Rates are kept in Mbit/s. A faulty value is recorded, and the reading goes on."""

    origin: str
    text: str
    options: Options
    notes: Notes
    locate: Locate | None = None
    sites: dict[str, Site] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    demands: list[Demand] = field(default_factory=list)
    demands_name_ids: bool = True
    """Whether a demand's ends are ids before they are labels."""
    faults: list[tuple[Where, Fault]] = field(default_factory=list)

    @property
    def file_name(self) -> str:
        """Without the folder, which has no place in the scenario's comments."""
        return self.origin if self.origin.startswith(PREFIX) else PurePath(self.origin).name

    def add_site(
        self, where: Where, key: str, label: object = None, position: Position | None = None
    ) -> None:
        if not key:
            self.fault(where, "id", "a node needs an id")
        elif key in self.sites:
            self.fault(where, "id", f"duplicate node {quote(key)}")
        self.sites[key] = Site(tidy(label) or key, position)
        self._hold_to(limits.NODES, len(self.sites), "nodes")

    def add_edge(self, edge: Edge) -> None:
        self.edges.append(edge)
        self._hold_to(limits.LINKS, len(self.edges), "links")

    def add_demand(self, demand: Demand) -> None:
        if demand.source and demand.source == demand.destination:
            self.notes.tally("left out", "demand", "from a node to itself")
        elif demand.rate == 0:
            self.notes.tally("left out", "zero demand")
        else:
            self.demands.append(demand)
            self._hold_to(limits.FLOWS, len(self.demands), "demands")

    def rate(
        self,
        where: Where,
        name: str,
        value: object,
        unit: str | None = None,
        usual: str = units.DEFAULT_UNIT,
    ) -> float:
        """Its unit is its own, or else the file's `unit`, the user's, or the `usual` one."""
        try:
            amount, own = units.split_quantity(value, "a rate such as 10 or 2.5 Gbit/s")
            if amount < 0:
                raise InputError(f"cannot be negative, but is {quote(value)}")
            if not (unit := own or unit):
                unit = self.options.input_unit or usual
                hint = "as --input-unit says" if self.options.input_unit else "see --input-unit"
                self.note("assumed", f"rates without a unit are in {unit} ({hint})")
            return units.bounded_rate(units.convert(amount, unit, units.DEFAULT_UNIT))
        except InputError as error:
            self.fault(where, name, str(error))
            return 0.0

    def positive(self, where: Where, name: str, value: object) -> float:
        try:
            if (number := units.parse_number(value)) <= 0:
                raise InputError(f"must be above 0, not {quote(value)}")
        except InputError as error:
            self.fault(where, name, str(error))
            return 1.0
        return number

    def position(self, x: object, y: object) -> Position | None:
        """Positions are only for drawing, so a bad one does not stop an import."""
        if x is None and y is None:
            return None
        try:
            return units.parse_number(x), units.parse_number(y)
        except InputError:
            self.notes.tally("left out", "unreadable position")
            return None

    def note(self, kind: Kind, sentence: str) -> None:
        self.notes.say(kind, f"in {self.file_name}, {sentence}")

    def fault(self, where: Where, name: str, cause: str) -> None:
        self.faults.append((where, Fault((name,) if name else (), cause)))
        if len(self.faults) > 100 * MOST_SHOWN:
            raise InputError("\n".join([*self.messages(), "... and too many more to go on"]))

    def fatal(self, line: int, cause: str) -> InputError:
        """The error for a fault that ends the reading. It lists those found before it too."""
        return InputError("\n".join([*self.messages(), f"{self.origin}:{line}: {cause}"]))

    def messages(self) -> list[str]:
        """The first faults, in the order of their lines."""
        shown = self.faults[:MOST_SHOWN]
        places = [where for where, _ in shown if not isinstance(where, int)]
        lines = self.locate(places) if self.locate and places else {}
        found = [(at if isinstance(at, int) else lines.get(at, 1), fault) for at, fault in shown]
        found.sort(key=lambda entry: entry[0])
        return [fault.message(f"{self.origin}:{line}") for line, fault in found]

    def _hold_to(self, limit: int, number: int, things: str) -> None:
        if number > limit:
            raise InputError(f"{self.origin}: more {things} than the limit of {limit:,}")


def tidy(name: object) -> str:
    """A name with its spaces and accents in one form, so that files agree on it."""
    if name is None or isinstance(name, dict):
        return ""
    if isinstance(name, list):  # a tuple, from a grid graph for example
        return ",".join(tidy(part) for part in name if not isinstance(part, list))
    return " ".join(CONTROL_CHARACTER.sub(" ", unicodedata.normalize("NFC", str(name))).split())
