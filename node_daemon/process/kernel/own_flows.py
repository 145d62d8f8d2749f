"""The numbers by which the kernel knows a node's own flows, which come and go."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from node_daemon.model.plan import Flow
from node_daemon.process.kernel.addressing import Addressing, Label
from node_daemon.process.kernel.marks import SLOTS
from node_daemon.process.kernel.ruleset import OwnFlow


class Asked(NamedTuple):
    flows: Mapping[str, Flow] = {}  # the plan's, and those opened at the node
    ports: Mapping[str, int] = {}  # of the opened ones that have no match


class OwnFlows:
    def __init__(self, slots: Mapping[str, int]) -> None:
        """`slots` are those that an earlier process has left."""
        self.slots = dict(slots)  # by the flows' keys
        self.placed: dict[str, OwnFlow] = {}  # those that packets can belong to, by name
        self._labels: dict[str, Label] = {}

    def place(
        self, asked: Asked, book: Addressing, shaped: Collection[str], routed: Collection[Label]
    ) -> None:
        """A flow keeps its slot. One that is not `shaped` travels as other traffic."""
        before, labels = self.slots, self._labels
        self.slots, self._labels, self.placed = {}, {}, {}
        keys = {name: book.key(name) for name in asked.flows}
        taken = {before.get(key) for key in keys.values()}
        free = (slot for slot in SLOTS if slot not in taken)
        for name, flow in asked.flows.items():
            label = book.label(flow.traffic_class)
            packets = flow.match or book.ports.get(name) or asked.ports.get(name)
            if label is None or packets is None:
                continue
            old = labels.get(name, label)
            if label not in routed and old in routed and old.destination == label.destination:
                label = (
                    old  # a flow that changes its class keeps to the old until the new has a way
                )
            slot = self.slots[keys[name]] = before.get(keys[name]) or next(free)
            self._labels[name] = label
            tag = label.tag if name in shaped else 0
            self.placed[name] = OwnFlow(slot, label.destination, packets, tag)
