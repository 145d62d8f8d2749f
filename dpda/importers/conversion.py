"""From a topology file, and perhaps a demand file, to a scenario and an account of how."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import networkx as nx

from dpda.errors import InputError
from dpda.importers import formats, topohub
from dpda.importers.flows import UTILITIES, Traffic, flows_for
from dpda.importers.gravity import gravity
from dpda.importers.links import merge_links
from dpda.importers.names import Names
from dpda.importers.notes import Notes
from dpda.importers.options import Options
from dpda.importers.source import Source
from dpda.scenario import Link, Scenario, dump
from dpda.scenario.faults import count, printable, quote, refusal, suggest
from dpda.scenario.reading import name_after
from dpda.scenario.routing import Network
from dpda.scenario.validation import validate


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
        return "".join(f"# {printable(line, 1000)}\n" for line in comments) + dump(self.scenario)


def import_scenario(path: str, options: Options) -> Imported:
    """`path` is a file in any known format, or `topohub:NAME`."""
    _check(options)
    notes = Notes()
    topology = demands = formats.open_source(path, options, notes)
    read = [_contents(topology, formats.read(topology))]
    if not topology.edges and not topology.faults:
        hint = "; a file of demands goes after --demands" if topology.demands else ""
        raise InputError(f"{topology.origin}: holds no links{hint}")
    if options.demands:
        demands = formats.open_source(options.demands, options, notes)
        read.append(_contents(demands, formats.read(demands, topology)))
    if topology.demands and (options.demands or options.flows):
        replaced = count(len(topology.demands), "demand")
        topology.note("left out", f"{replaced}, for {'--flows' if options.flows else '--demands'}")

    names = Names(topology)
    merged = merge_links(topology, names)
    traffic = [] if options.flows else list(_named_traffic(demands, names))
    _raise_faults([topology] if demands is topology else [topology, demands])
    if not merged:
        raise InputError(f"{topology.origin}: holds only self-loops and links of zero capacity")

    links = [Link.model_construct(**link) for link in merged]  # validated with the rest
    network = Network(links, "downhill")
    if traffic or options.demands:
        traffic = _routable(traffic, network, demands)
    else:
        capacities = [capacity for link in links for capacity in link.capacities()]
        traffic = gravity(network.graph, capacities, options.flows, options.seed)
        made = f"{count(len(traffic), 'flow')} from a gravity model with seed {options.seed}"
        notes.say("assumed", f"{made}, sized to congest the network (see --flows, --demands)")
    notes.say("assumed", f"utility {options.utility}, scaled to each demand (see --utility)")
    _note_layout(network, names, notes)

    data = {
        "name": name_after(path.removeprefix(topohub.PREFIX)),
        "nodes": {
            names.by_id[key]: {"position": site.position}
            for key, site in topology.sites.items()
            if site.position and names.by_id[key] in network.graph
        },
        "links": merged,
        "flows": flows_for(traffic, options.utility),
    }
    return Imported(validate(data, topology.origin), read, notes.lines())


def _check(options: Options) -> None:
    if options.utility not in UTILITIES:
        hint = suggest(options.utility, UTILITIES)
        raise InputError(f"--utility: unknown preset {quote(options.utility)}{hint}")
    if options.flows and options.demands:
        raise InputError("--flows makes demands up and --demands reads them; give only one")


def _contents(source: Source, format_name: str) -> str:
    found = {"node": source.sites, "link": source.edges, "demand": source.demands}
    counts = ", ".join(count(len(things), noun) for noun, things in found.items() if things)
    return f"read: {source.file_name} as {format_name}: {counts}"


def _named_traffic(source: Source, names: Names) -> Iterator[Traffic]:
    for demand in source.demands:
        origin, destination = (
            names.resolve(source, demand.where, field, node, id_first=source.demands_name_ids)
            for field, node in [("source", demand.source), ("destination", demand.destination)]
        )
        if origin is None or destination is None:
            continue
        if origin == destination:
            source.notes.tally("left out", "demand", "from a node to itself")
        else:
            yield origin, destination, demand.rate


def _raise_faults(sources: Sequence[Source]) -> None:
    if total := sum(len(source.faults) for source in sources):
        raise refusal([message for source in sources for message in source.messages()], total)


def _routable(traffic: Sequence[Traffic], network: Network, source: Source) -> list[Traffic]:
    kept = []
    for origin, destination, rate in traffic:
        linked = origin in network.graph and destination in network.graph
        if linked and network.reaches(origin, destination):
            kept.append((origin, destination, rate))
        else:
            source.notes.tally("left out", "demand", "with no path", f"{origin} to {destination}")
    if not kept:
        raise InputError(f"{source.origin}: holds no demand above 0 that a path of links can carry")
    return kept


def _note_layout(network: Network, names: Names, notes: Notes) -> None:
    spelling: dict[str, str] = {}
    for name in names.by_id.values():
        if name not in network.graph:
            notes.tally("left out", "node", "with no link", name)
        elif (other := spelling.setdefault(name.casefold(), name)) != name:
            detail = "of nodes that differ only in letter case"
            notes.tally("warning", "pair", detail, f"{other} and {name}")
    if (parts := nx.number_weakly_connected_components(network.graph)) > 1:
        notes.say("warning", f"the network is in {parts:,} separate parts")
