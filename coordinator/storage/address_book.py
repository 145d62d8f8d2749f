"""The address book: a number for each node, a port for each flow, and a tag for each class."""

import itertools
from collections.abc import Collection, Iterator, Mapping

import msgspec

from node_daemon.model.plan import Plan, Record
from node_daemon.model.utility import Positive
from node_daemon.process.kernel.addressing import (
    FLOW_PORTS,
    GIVEN_TAGS,
    Addressing,
    Label,
    Number,
    Port,
    SplitRule,
    address,
)


class BookFull(ValueError):
    """There are more flows than ports."""


class AddressBook(Record, frozen=True):
    numbers: dict[str, Number]
    bits_per_unit: Positive  # bit/s on the wire for a rate of 1
    split: SplitRule = "packet"
    hosts: dict[str, str] | None = None  # the nodes' containers or machines, if not a lab
    ports: dict[str, Port] = msgspec.field(default_factory=dict)
    given: dict[str, Label] = msgspec.field(default_factory=dict)
    on_machines: bool = False

    def address(self, node: str) -> str:
        return address(self.numbers[node])

    def part_for(self, plan: Plan) -> Addressing:
        classes = {name for link in plan.links for name in (*link.classes_out, *link.classes_in)}
        classes.update(flow.traffic_class for flow in plan.flows)
        neighbours = [link.neighbour for link in plan.links]
        return Addressing(
            self.numbers,
            {name: label for name, label in self.given.items() if name in classes},
            {flow.name: self.ports[flow.name] for flow in plan.flows},
            self.bits_per_unit,
            self.split,
            self.hosts and {name: self.hosts[name] for name in neighbours},
            self.on_machines,
        )

    def revised(self, plans: Mapping[str, Plan], flows: Collection[str]) -> "AddressBook":
        """The book for these plans. What stays keeps its address, port or tag."""
        if len(flows) > len(FLOW_PORTS):
            raise BookFull(f"{len(flows):,} flows need a port each; there are {len(FLOW_PORTS):,}")
        ports = {name: self.ports[name] for name in flows if name in self.ports}
        free = _free_ports(self.ports.values(), ports.values())
        ports |= {name: next(free) for name in flows if name not in ports}
        nodes = dict.fromkeys([*self.numbers, *plans])
        numbers = {node: number for number, node in enumerate(nodes, 1)}
        given = self._labels(plans, numbers)
        return msgspec.structs.replace(self, numbers=numbers, ports=ports, given=given)

    def _labels(self, plans: Mapping[str, Plan], numbers: Mapping[str, int]) -> dict[str, Label]:
        classes: dict[str, set[str]] = {}
        for flow in (flow for plan in plans.values() for flow in plan.flows):
            if flow.given_class and flow.destination:
                classes.setdefault(flow.destination, set()).add(flow.given_class)
        labels: dict[str, Label] = {}
        for destination, names in classes.items():
            number = numbers[destination]
            before = {n: old.tag for n, old in self.given.items() if old.destination == number}
            tags = {name: before[name] for name in names if name in before}
            taken = set(before.values())  # packets with an old tag may still be on their way
            free = (tag for tag in GIVEN_TAGS if tag not in taken)
            tags |= {name: next(free) for name in sorted(names) if name not in tags}
            labels |= {name: Label(number, tags[name]) for name in sorted(names)}
        return labels


def _free_ports(before: Collection[int], kept: Collection[int]) -> Iterator[int]:
    """Those just given up come last, since programs may still be sending to them."""
    used, start = set(before), max(before, default=FLOW_PORTS.start)
    in_turn = itertools.chain(range(start, FLOW_PORTS.stop), range(FLOW_PORTS.start, start))
    unused = (port for port in in_turn if port not in used)
    return itertools.chain(unused, sorted(used.difference(kept)))
