"""The faults between nodes' prefixes and flows' matches."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from dpda.scenario.faults import Fault, Place, quote
from dpda.scenario.parts import Flow, Node
from node_daemon.model.match import Match, ties
from node_daemon.model.rules.matches import match_faults, tie_fault

Ends = tuple[str, str]


def matching_faults(nodes: Mapping[str, Node], flows: Iterable[Flow]) -> Iterator[Fault]:
    owners: dict[str, str] = {}
    for name, node in nodes.items():
        for index, prefix in enumerate(node.prefixes):
            if prefix in owners:
                cause = f"duplicate prefix {prefix}: {quote(owners[prefix])} has it already"
                yield Fault(("nodes", name, "prefixes", index), cause)
            owners.setdefault(prefix, name)
    matched = ((("flows", index), flow) for index, flow in enumerate(flows) if flow.match)
    yield from Matches(nodes).add(matched)


class Matches:
    """The matches of the flows at one moment."""

    def __init__(self, nodes: Mapping[str, Node]) -> None:
        self._prefixes = {name: node.prefixes for name, node in nodes.items() if node.prefixes}
        self._between: defaultdict[Ends, dict[str, Match]] = defaultdict(dict)
        self._ends: dict[str, Ends] = {}

    def remove(self, names: Iterable[str]) -> None:
        for name in names:
            if name in self._ends:
                del self._between[self._ends.pop(name)][name]

    def add(self, flows: Iterable[tuple[Place, Flow]]) -> list[Fault]:
        """Take these flows, each with its place in the file, and say what is wrong with them."""
        found: list[tuple[Place, Fault]] = []
        places: dict[str, Place] = {}
        for place, flow in flows:
            if flow.match:
                ends = self._ends[flow.name] = flow.source, flow.destination
                match = self._between[ends][flow.name] = flow.match.for_nodes()
                found += [(place, each) for each in match_faults(match, *ends, self._prefixes)]
                places[flow.name] = place
        for ends in dict.fromkeys(self._ends[name] for name in places):
            for one, other in ties(self._between[ends]):
                new, old = (one, other) if one in places else (other, one)
                if new in places:
                    found.append((places[new], tie_fault(old)))
        return [fault._replace(place=place + fault.place) for place, fault in found]
