"""One file being imported: its text, and the nodes, links, demands and faults found in it."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice
from pathlib import Path, PurePath
from typing import Literal, NamedTuple

from dpda.errors import InputError
from dpda.importers import counts
from dpda.importers.fields import Fields
from dpda.importers.headings import PERHAPS_WEIGHT, heading
from dpda.importers.notes import Kind, Notes
from dpda.importers.options import NO_WEIGHTS, Options
from dpda.importers.topohub import PREFIX
from dpda.scenario import limits, units
from dpda.scenario.faults import MOST_SHOWN, Fault, Place, printable, quote
from dpda.scenario.parts import Mode
from dpda.scenario.validation import Locate
from node_daemon.model.rules.values import CONTROL_CHARACTER, bounded_rate

Where = int | Place
"""A line, or in a JSON or YAML file a place whose line is looked up only if it is needed."""

SHEET_ROWS = 2**21
"""A workbook's rows are numbered as lines are, and each sheet starts at a multiple of this."""

Position = tuple[float, float]
State = Literal["up", "standby", "down"]

DEMANDS_OVER_TIME = 500_000
"""How many demands all the steps of an import may have together, so that its file stays within
the size that a scenario may have."""


class Site(NamedTuple):
    """A node as its file describes it. Labels may repeat; ids may not."""

    label: str
    position: Position | None = None
    listed: bool = True
    """False if only links name it."""


class Edge(NamedTuple):
    """A link as its file lists it, before parallel ones are added up."""

    where: Where
    tail: str
    head: str
    capacity: float | None
    weight: float | None = None
    mode: Mode | None = None
    state: State = "up"


class Demand(NamedTuple):
    where: Where
    source: str
    destination: str
    rate: float
    period: str = ""
    """When it holds, if its file has several times."""


@dataclass
class Source:
    """Rates are kept in Mbit/s. A faulty value is recorded, and the reading goes on."""

    origin: str
    text: str
    options: Options
    notes: Notes
    topology: Mapping[str, Site] | None = None
    """The network's nodes, if this is a file of demands."""
    one_of_many: bool = False
    """Whether it is one of several demand files, which share their notes."""
    workbook: Path | None = None
    """The file, if it is a workbook. It then has no text."""
    sheet_names: list[str] = field(default_factory=list)
    locate: Locate | None = None
    fields: Fields = field(default_factory=Fields)
    sites: dict[str, Site] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    demands: list[Demand] = field(default_factory=list)
    periods: dict[str, None] = field(default_factory=lambda: {"": None})
    """The times that its demands have, in order."""
    demands_name_ids: bool = True
    """Whether a demand's ends are ids before they are labels."""
    faults: list[tuple[Where, Fault]] = field(default_factory=list)

    @cached_property
    def file_name(self) -> str:
        """Without the folder, which has no place in the scenario's comments."""
        return self.origin if self.origin.startswith(PREFIX) else PurePath(self.origin).name

    @cached_property
    def opening(self) -> list[str]:
        """The first lines that are neither empty nor comments, by which a format is recognised."""
        lines = map(tidy, self.text.lstrip()[: 2**16].split("\n"))
        return [line for line in lines if line and not line.startswith(("#", "//"))][:200] or [""]

    def lines(self) -> Iterator[tuple[int, str]]:
        """Every line that is neither empty nor a comment, with its number."""
        numbered = enumerate(map(tidy, self.text.split("\n")), 1)
        return ((number, line) for number, line in numbered if line and not line.startswith("#"))

    def expect(
        self, nodes: int = 0, links: int = 0, demands: int = 0, *, over_time: bool = False
    ) -> None:
        """Refuse more than the limits. A reader that counts before it reads refuses quickly."""
        steps = len(self.periods) - 1
        self._hold_to(limits.NODES, nodes, "nodes")
        self._hold_to(limits.LINKS, links, "links")
        self._hold_to(limits.STEPS, steps, "steps")
        self._hold_to(DEMANDS_OVER_TIME if over_time or steps else limits.FLOWS, demands, "demands")

    def add_site(
        self, where: Where, key: str, label: object = None, position: Position | None = None
    ) -> None:
        if not key:
            self.fault(where, "id", "a node needs an id")
        elif key in self.sites:
            self.fault(where, "id", f"duplicate node {quote(key)}")
        self.sites[key] = Site(tidy(label) or key, position)
        self._hold_to(limits.NODES, len(self.sites), "nodes")

    def mention(self, where: Where, key: str) -> None:
        """Add a node that only a link names."""
        if key and key not in self.sites:
            self.add_site(where, key)
            self.sites[key] = self.sites[key]._replace(listed=False)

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
            if len(self.demands) > limits.FLOWS:
                self.expect(demands=len(self.demands))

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
            amount, own = _amount(value)
            if not (unit := own or unit):
                unit = self.options.rate_unit or usual
                hint = "as --input-unit says" if self.options.rate_unit else "see --input-unit"
                self.note("assumed", f"rates without a unit are in {unit} ({hint})")
            return _in_default_unit(amount, unit)
        except InputError as error:
            self.fault(where, name, str(error))
            return 0.0

    def demand_rate(
        self,
        where: Where,
        name: str,
        value: object,
        unit: str | None = None,
        usual: str = units.DEFAULT_UNIT,
    ) -> float:
        """As `rate`, for a demand, which may be a count over `--interval`."""
        interval = self.options.interval
        try:
            amount, own = _amount(value)
            stated = own + unit if unit and counts.is_count(own + unit) else own or unit  # `2 M`
            counted = stated or self.options.input_unit or ""
            if interval and (bits := counts.bits_in(counted)):
                self.note("assumed", f"demands are counts in {counted}, over {interval:g} s")
                return _in_default_unit(amount * bits / interval, "bit/s")
        except InputError as error:
            self.fault(where, name, str(error))
            return 0.0
        if amount and stated and counts.is_count(stated):
            cause = f"is a count in {quote(stated)}, and no rate; give the time that it covers"
            return self._ask(where, name, f"{cause}, as in --interval 5min")
        if amount and interval and not (stated or self.options.input_unit):
            cause = "--interval needs to know what is counted; give --input-unit bytes or bits"
            return self._ask(where, name, cause)
        if amount and interval:
            self.note("warning", "--interval does not change demands that are rates already")
        return self.rate(where, name, value, unit, usual) if amount else 0.0

    def _ask(self, where: Where, name: str, cause: str) -> float:
        """A fault that one option mends for every value, and so is listed once."""
        if not any(fault.cause == cause for _, fault in self.faults):
            self.fault(where, name, cause)
        return 0.0

    def stated_unit(self, where: Where, name: str, unit: str) -> str | None:
        """A unit that the file states. One that we do not know needs `--input-unit`."""
        try:
            units.bits_per_second(unit)
        except InputError as error:
            if self.options.rate_unit:
                self.note("left out", f"the unknown unit {quote(unit)}, for --input-unit")
            else:
                self.fault(where, name, f"{error}, or give --input-unit")
            return None
        return unit

    def weight(self, where: Where, name: str, value: object) -> float:
        """0 for a value that shows its column to hold no weights, as `OSPF: area 0` does."""
        try:
            if (number := units.parse_number(value)) < 0:
                raise InputError(f"cannot be negative, but is {quote(value)}")
        except InputError as error:
            if not self.options.weight_attribute and heading(name).word in PERHAPS_WEIGHT:
                return 0.0
            hint = f" (--weight-attribute {NO_WEIGHTS} leaves the weights out)"
            self.fault(where, name, f"{error}{hint}")
            return 1.0
        return number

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
        place = "the demand files" if self.one_of_many else self.file_name
        self.notes.say(kind, f"in {place}, {sentence}")

    def fault(self, where: Where, name: str, cause: str) -> None:
        self.faults.append((where, Fault((name,) if name else (), cause)))
        if len(self.faults) > 100 * MOST_SHOWN:
            raise InputError("\n".join([*self.messages(), "... and too many more to go on"]))

    def fatal(self, line: int, cause: str) -> InputError:
        """The error for a fault that ends the reading. It lists those found before it too."""
        return InputError("\n".join([*self.messages(), f"{self._place(line)}: {cause}"]))

    def messages(self) -> list[str]:
        """The first faults, in the order of their lines."""
        shown = self.faults[:MOST_SHOWN]
        places = [where for where, _ in shown if not isinstance(where, int)]
        lines = self.locate(places) if self.locate and places else {}
        found = [(at if isinstance(at, int) else lines.get(at, 1), fault) for at, fault in shown]
        found.sort(key=lambda entry: entry[0])
        return [fault.message(self._place(line)) for line, fault in found]

    def name_lines(self, first: int, last: int | None = None) -> str:
        """As in `line 3`, `lines 3 to 5` or `row 3 of 'Links'`."""
        noun, of = "line", ""
        if self.workbook:
            sheet, first = divmod(first, SHEET_ROWS)
            noun, of = "row", f" of {quote(self.sheet_names[sheet])}"
            first, last = max(first, 1), last and last % SHEET_ROWS
        return f"{noun}s {first} to {last}{of}" if last and last > first else f"{noun} {first}{of}"

    def _place(self, line: int) -> str:
        if not self.workbook:
            return f"{self.origin}:{line}"
        sheet, row = divmod(line, SHEET_ROWS)
        return f"{self.origin}[{printable(self.sheet_names[sheet])}]:{max(row, 1)}"

    def _hold_to(self, limit: int, number: int, things: str) -> None:
        if number > limit:
            raise InputError(f"{self.origin}: more {things} than the limit of {limit:,}")


def _amount(value: object) -> tuple[float, str]:
    amount, unit = units.split_quantity(value, "a rate such as 10 or 2.5 Gbit/s")
    if amount < 0:
        raise InputError(f"cannot be negative, but is {quote(value)}")
    return amount, unit


@lru_cache(maxsize=1024)
def _in_default_unit(amount: float, unit: str) -> float:
    return bounded_rate(units.convert(amount, unit, units.DEFAULT_UNIT))


def occurrences(pattern: str, text: str) -> int:
    """How often a pattern matches, counted no further than any limit needs."""
    return sum(1 for _ in islice(re.finditer(pattern, text), DEMANDS_OVER_TIME + 1))


def tidy(name: object) -> str:
    """A name with its spaces and accents in one form, so that files agree on it."""
    if isinstance(name, str) and name.isascii() and name.isprintable():
        return " ".join(name.split())  # the usual case, at a fraction of the cost
    if name is None or isinstance(name, dict):
        return ""
    if isinstance(name, list):  # a tuple, from a grid graph for example
        return ",".join(tidy(part) for part in name if not isinstance(part, list))
    return " ".join(CONTROL_CHARACTER.sub(" ", unicodedata.normalize("NFC", str(name))).split())
