"""From a topology file, and perhaps a demand file, to a scenario and an account of how."""

import os
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import networkx as nx

from dpda.errors import InputError
from dpda.importers import counts, demands, formats, topohub
from dpda.importers.fields import listed
from dpda.importers.flows import UTILITIES, Traffic, flows_over_time
from dpda.importers.ladders import read_ladder
from dpda.importers.links import merge_links
from dpda.importers.names import Names
from dpda.importers.notes import Notes
from dpda.importers.options import NO_WEIGHTS, Options
from dpda.importers.source import Source
from dpda.scenario import Link, Scenario, dump, units
from dpda.scenario.churn import with_churn
from dpda.scenario.faults import count, printable, quote, refusal, suggest
from dpda.scenario.garbage import garbage_collection_paused
from dpda.scenario.reading import name_after
from dpda.scenario.routing import Network
from dpda.scenario.utilities import TableSpec
from dpda.scenario.validation import validate

_FILES_SHOWN = 3


@dataclass(frozen=True)
class Imported:
    scenario: Scenario
    read: list[str]
    """What each file held."""
    notes: list[str]
    """What was merged, left out and assumed."""

    def text(self) -> str:
        """The scenario's file, which opens with the account as comments."""
        comments = ["Written by `dpda import`.", *self.read, *self.notes]
        return "".join(f"# {printable(line, 10_000)}\n" for line in comments) + dump(self.scenario)


@garbage_collection_paused()
def import_scenario(
    path: str, options: Options, announce: Callable[[str], None] = lambda task: None
) -> Imported:
    """`path` is a file in any known format, or `topohub:NAME`. `announce` hears of each task."""
    _check(options)
    notes = Notes()
    utility = _utility(options, notes)
    announce("reading the topology")
    topology = formats.open_source(path, options, notes)
    read = [_contents([topology], formats.read(topology))]
    _check_topology(topology)
    files = demands.read_files(topology, path, announce)
    sources = [source for source, _ in files]
    if len(files) > _FILES_SHOWN:
        read.append(_contents(sources, " and ".join(dict.fromkeys(name for _, name in files))))
    else:
        read += [_contents([source], name) for source, name in files]

    announce("matching links and demands to nodes")
    names = Names(topology)
    merged = merge_links(topology, names)
    periods = {} if options.flows else demands.by_period(sources or [topology], names)
    _raise_faults([topology, *sources])
    if not any(link["capacity"] for link in merged):
        cause = "holds only self-loops, and links that are down or of zero capacity"
        raise InputError(f"{topology.origin}: {cause}")

    links = [Link.model_construct(**link) for link in merged]  # validated with the rest
    network = Network(links, "downhill")
    if sources or any(periods.values()):
        periods = demands.routable(periods, network, (sources or [topology])[0])
    else:
        announce("making up demands")
        periods = {"": _made_up(network, links, options, notes)}
    _note_choices(options, list(periods), notes)
    _note_layout(network, names, notes)

    announce(f"building and checking {count(sum(map(len, periods.values())), 'flow')}")
    flows, timeline = flows_over_time(periods, utility, options.scale_demands)
    data = {
        "name": name_after(path.removeprefix(topohub.PREFIX)),
        "routing": options.routing or "downhill",
        "nodes": {
            names.by_id[key]: {"position": site.position}
            for key, site in topology.sites.items()
            if site.position and names.by_id[key] in network.graph
        },
        "links": merged,
        "flows": flows,
        "timeline": timeline,
    }
    scenario = validate(data, topology.origin)
    if options.churn:
        announce("making up arrivals and departures")
        scenario = _churned(scenario, options.churn, options, notes)
    return Imported(scenario, read, notes.lines())


def _churned(scenario: Scenario, stay: float, options: Options, notes: Notes) -> Scenario:
    if scenario.timeline:
        raise InputError("--churn makes a timeline up, and the demands have one; give one period")
    scenario = with_churn(scenario, stay, options.duration, options.seed)
    notes.say(
        "assumed",
        f"two copies of each flow, each on half the time and {stay:g} s at a stretch on average, "
        f"for {scenario.timeline[-1].at:g} s with seed {options.seed} (see dpda replay --delay)",
    )
    return scenario


def _utility(options: Options, notes: Notes) -> str | TableSpec:
    if options.utility in UTILITIES:
        return options.utility
    if not os.path.lexists(options.utility):
        hint = suggest(options.utility, UTILITIES)
        raise InputError(
            f"--utility: unknown preset {quote(options.utility)}, and no such file{hint}"
        )
    # The other options, such as the unit of bare rates, speak of the network's files.
    return read_ladder(
        options.utility, Options(encoding=options.encoding, decimal=options.decimal), notes
    )


def _check(options: Options) -> None:
    if options.duration and not options.churn:
        raise InputError("--duration is that of the timeline that --churn makes up; give both")
    if options.interval is not None and not options.interval > 0:
        raise InputError("--interval: must be above 0")
    if options.rate_unit:
        try:
            units.bits_per_second(options.rate_unit)
        except InputError as error:
            hint = ", or give --interval" if counts.bits_in(options.rate_unit) else ""
            raise InputError(f"--input-unit: {error}{hint}") from None
    if options.flows and options.demands:
        raise InputError("--flows makes demands up and --demands reads them; give only one")


def _check_topology(topology: Source) -> None:
    options, fields = topology.options, topology.fields
    if not topology.edges and not topology.faults:
        hint = "; a file of demands goes after --demands" if topology.demands else ""
        raise InputError(f"{topology.origin}: holds no links{hint}")
    for option, name, found in (
        ("--capacity-attribute", options.capacity_attribute, fields.capacities),
        ("--weight-attribute", options.weight_attribute, fields.weights),
    ):
        if name and name != NO_WEIGHTS and not found and not topology.faults:
            numeric = [*fields.capacities, *fields.could_be_capacity()]
            hint = f"; those that hold numbers are {listed(numeric)}" if numeric else ""
            cause = f"no link has an attribute or a column {quote(name)}{hint}"
            raise InputError(f"{topology.origin}: {option}: {cause}")
    if topology.demands and (options.demands or options.flows):
        replaced = count(len(topology.demands), "demand")
        topology.note("left out", f"{replaced}, for {'--flows' if options.flows else '--demands'}")


def _contents(sources: Sequence[Source], format_name: str) -> str:
    first, last = sources[0], sources[-1]
    found = {
        "node": len(first.sites),
        "link": len(first.edges),
        "demand": sum(len(source.demands) for source in sources),
    }
    counts = ", ".join(count(number, noun) for noun, number in found.items() if number)
    files = first.file_name
    if first is not last:
        files = f"{len(sources):,} files, {first.file_name} to {last.file_name},"
    return f"read: {files} as {format_name}: {counts or 'no demand above 0'}"


def _raise_faults(sources: Sequence[Source]) -> None:
    if total := sum(len(source.faults) for source in sources):
        raise refusal([message for source in sources for message in source.messages()], total)


def _made_up(
    network: Network, links: Sequence[Link], options: Options, notes: Notes
) -> list[Traffic]:
    from dpda.importers.gravity import gravity  # here, as SciPy takes half a second to load

    capacities = [capacity for link in links if link.is_up for capacity in link.capacities()]
    traffic = gravity(network.graph, capacities, options.flows, options.seed)
    made = f"{count(len(traffic), 'flow')} from a gravity model with seed {options.seed}"
    if options.interval:
        notes.say("warning", "--interval does not change demands that are made up")
    notes.say("assumed", f"{made}, sized to congest the network (see --flows, --demands)")
    return traffic


def _note_choices(options: Options, periods: Sequence[str], notes: Notes) -> None:
    if len(periods) > 1:
        steps = f"a timeline of {count(len(periods) - 1, 'step')} ends at {quote(periods[-1])}"
        notes.say(
            "assumed", f"the flows are those of {quote(periods[0])}; {steps} (see dpda replay)"
        )
    if options.scale_demands != 1:
        notes.say("assumed", f"demands times {options.scale_demands:g}, as --scale-demands says")
    utility = os.path.basename(options.utility)
    notes.say("assumed", f"utility {utility}, scaled to each demand (see --utility)")
    if options.routing is None:
        hint = "--routing adaptive lets the nodes choose among all routes"
        notes.say("assumed", f"routing downhill: next hops follow from the link weights ({hint})")


def _note_layout(network: Network, names: Names, notes: Notes) -> None:
    spelling: dict[str, str] = {}
    for name in names.by_id.values():
        if name not in network.graph:
            notes.tally("left out", "node", "with no link", name)
        elif (other := spelling.setdefault(_look(name), name)) != name:
            detail = "of nodes that may be one, spelt in two ways"
            notes.tally("warning", "pair", detail, f"{other} and {name}")
    if (parts := nx.number_weakly_connected_components(network.graph)) > 1:
        notes.say("warning", f"the network is in {parts:,} separate parts")


def _look(name: str) -> str:
    """The same for `Oslo`, `OSLO` and `Oslo.`, and for `7` and `7.0`."""
    return re.sub(r"[.,;:]$|(?<=\d)\.0$", "", unicodedata.normalize("NFKC", name).casefold())
