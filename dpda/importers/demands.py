"""From the files that hold demands to the traffic of each period of time."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path, PurePath

from dpda.errors import InputError
from dpda.importers import dates, formats
from dpda.importers.flows import Traffic
from dpda.importers.names import Names, unique
from dpda.importers.source import DEMANDS_OVER_TIME, Source
from dpda.importers.tables.times import natural
from dpda.scenario import limits
from dpda.scenario.faults import count, printable
from dpda.scenario.routing import Network

Periods = dict[str, list[Traffic]]
"""In the order of time, by the name of each period."""

_NO_DATA = re.compile(r"(?:readme|licen[cs]e|copying|thumbs\.db|desktop\.ini)\b", re.IGNORECASE)
_FILES_TO_JUDGE_BY = 20


def read_files(
    topology: Source, path: str, announce: Callable[[str], None]
) -> list[tuple[Source, str]]:
    """Each file that `--demands` names, with its format. `path` is the topology's."""
    files = [
        file for name in topology.options.demand_paths for file in _files(name, topology, path)
    ]
    if len(files) > limits.STEPS + 1:
        limit = f"more steps than the limit of {limits.STEPS:,}"
        raise InputError(f"--demands: {len(files):,} files are {limit}")
    read, demands = [], 0
    for number, file in enumerate(files, 1):
        announce(f"reading demand file {number:,} of {len(files):,}")
        source = formats.open_source(
            file, topology.options, topology.notes, topology.sites, len(files) > 1
        )
        read.append((source, formats.read(source)))
        if source.edges:
            source.note("left out", "the links, as only demands are taken from there")
        if source.faults:
            break  # the other files are likely to have the same
        demands += len(source.demands)
        expected = demands * len(files) // number if number >= _FILES_TO_JUDGE_BY else demands
        if expected > DEMANDS_OVER_TIME:
            raise InputError(
                f"--demands: {len(files):,} files hold about {demands * len(files) // number:,} "
                f"demands, past the limit of {DEMANDS_OVER_TIME:,} for a timeline; give fewer"
            )
    return read


def _files(name: str, topology: Source, topology_path: str) -> Iterator[str]:
    folder = Path(name)
    if not folder.is_dir():
        yield name
        return
    try:
        entries = sorted(folder.iterdir(), key=lambda entry: natural(entry.name))
    except OSError as error:
        raise InputError(f"{printable(name, 400)}: cannot be read: {error.strerror}") from None
    own, found = Path(topology_path).resolve(), []
    for entry in entries:
        if entry.name.startswith((".", "~$")) or (
            entry.name == own.name and entry.resolve() == own
        ):
            continue
        if _NO_DATA.match(entry.name) or not entry.is_file():
            topology.notes.tally("left out", "item", "in the folder of demands", entry.name)
        else:
            found.append(entry.name)
    if not found:
        raise InputError(f"{printable(name, 400)}: holds no file of demands")
    try:
        yield from (str(folder / file) for file in dates.in_order(found, topology.options.dates))
    except dates.UnclearDate as error:
        raise InputError(f"{printable(name, 400)}: {error}") from None


def by_period(sources: Sequence[Source], names: Names) -> Periods:
    """With the scenario's names for the nodes. An unknown node is a fault in its source."""
    periods: Periods = {}
    taken: Counter[str] = Counter()
    for source in sources:
        file = PurePath(source.file_name).stem if len(sources) > 1 else ""
        traffic: Periods = {period: [] for period in source.periods}
        id_first = source.demands_name_ids
        for where, tail, head, rate, period in source.demands:
            origin = names.resolve(source, where, "source", tail, id_first=id_first)
            destination = names.resolve(source, where, "destination", head, id_first=id_first)
            if origin is None or destination is None:
                continue
            if origin == destination:
                source.notes.tally("left out", "demand", "from a node to itself")
            elif period in traffic:
                traffic[period].append((origin, destination, rate))
            else:
                source.fault(where, "", "has no time, where other demands in the file have one")
        for period, demands in traffic.items():
            name = period if len(traffic) > 1 else file or period
            periods[unique(name[: limits.NAME_LENGTH - 10].strip() or "demands", taken)] = demands
    return periods


def routable(periods: Periods, network: Network, source: Source) -> Periods:
    """Without the demands that no path can carry, and the periods that this leaves empty."""
    kept: Periods = {}
    for period, traffic in periods.items():
        for origin, destination, rate in traffic:
            linked = origin in network.graph and destination in network.graph
            if linked and network.reaches(origin, destination):
                kept.setdefault(period, []).append((origin, destination, rate))
            else:
                example = f"{origin} to {destination}"
                source.notes.tally("left out", "demand", "with no path", example)
        if period not in kept:
            source.notes.tally("left out", "step", "with no demand", period)
    if not kept:
        raise InputError(f"{source.origin}: holds no demand above 0 that a path of links can carry")
    first = next(iter(kept.values()))
    if repeats := len(first) - len({demand[:2] for demand in first}):
        flows = count(repeats, "more flow")
        hint = "(if they hold at different times, give them a column headed `time`)"
        source.notes.say("assumed", f"{flows} between the same nodes as another {hint}")
    return kept
