"""What the coordinator holds of a scenario: the nodes' plans, and the names for the result."""

from typing import Literal

from coordinator.storage.address_book import AddressBook
from node_daemon.model.plan import Plan, Record, Settings
from node_daemon.process.kernel.addressing import Addressing


class Capacity(Record, frozen=True):
    tail: str
    head: str
    capacity: float
    shared: bool

    @property
    def directions(self) -> list[tuple[str, str]]:
        return [(self.tail, self.head), (self.head, self.tail)][: 1 + self.shared]


class Network(Record, frozen=True):
    name: str
    unit: str
    settings: Settings
    plans: dict[str, Plan]
    flows: tuple[str, ...]  # in the scenario's order
    capacities: tuple[Capacity, ...]
    scenario: str  # as YAML, for the run folder
    revision: int = 1
    hops: bool = True  # results list each flow's hops
    routing_chosen: bool = False  # by an option, which wins over each applied scenario's
    book: AddressBook | None = None  # where the nodes carry packets
    version: Literal[1, 2, 3] = 3

    def destinations(self) -> dict[str, str]:
        """Of each class. A version 1 flow names none, and ends where it has no next hop."""
        named, entered = {}, {}
        for node, plan in self.plans.items():
            named.update({f.traffic_class: f.destination for f in plan.flows if f.destination})
            entered.update(dict.fromkeys(plan.classes_ending, node))
        return entered | named

    def addressing(self, node: str) -> Addressing | None:
        return self.book.part_for(self.plans[node]) if self.book else None

    def neighbours(self) -> dict[str, list[str]]:
        return {name: [link.neighbour for link in plan.links] for name, plan in self.plans.items()}
