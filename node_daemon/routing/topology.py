"""What a node knows of its component for the length of a session."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.tree import Tree
from node_daemon.model.arrays import Floats, Indices, Mask
from node_daemon.model.plan import Flow, Link, Plan


class Disagreement(Exception):
    """The nodes' plans are not of one network, as happens while a change is on its way."""


@dataclass(frozen=True)
class Pool:
    """One capacity: a shared link has one, and a duplex link two."""

    tail: str
    head: str
    capacity: float


class Topology:
    """The node's live links and its classes.

    Tables have a line for each link and a column for each class. First come the destinations,
    which all nodes list alike, and then the classes with given next hops that pass here.
    """

    def __init__(
        self,
        plan: Plan,
        links: Sequence[Link],
        tree: Tree,
        members: int,
        destinations: Sequence[str],
        from_anywhere: bool = False,
    ) -> None:
        """With `from_anywhere`, routes also lead from the nodes that have no flow to send yet."""
        self.name, self.rule = plan.name, plan.settings.routing
        self.links, self.tree, self.members = links, tree, members
        self.neighbours = [link.neighbour for link in links]
        self.destinations = destinations
        given = {name for link in links for name in (*link.classes_out, *link.classes_in)}
        given.update(flow.traffic_class for flow in plan.flows if flow.has_given_next_hops)
        self.classes = [*destinations, *sorted(given)]

        plain = {name: column for column, name in enumerate(destinations)}
        named = {name: column for column, name in enumerate(sorted(given), len(plain))}
        self._columns = {False: plain, True: named}
        self.flow_classes = self._columns_of(plan.flows)
        self.starts_here: Mask = np.arange(len(self.classes)) < from_anywhere * len(plain)
        self.starts_here[self.flow_classes] = True
        ending = plan.classes_ending
        self.ends_here: Mask = np.array(
            [*(name == plan.name for name in plain), *(name in ending for name in named)], bool
        )
        self.given_out: Mask = np.zeros((len(links), len(self.classes)), bool)
        self.given_in: Mask = self.given_out.copy()
        for line, link in enumerate(links):
            self.given_out[line, [named[name] for name in link.classes_out]] = True
            self.given_in[line, [named[name] for name in link.classes_in]] = True

        # The length of the way out over each link: infinite where traffic may not go that way.
        self.weights: Floats = np.array(
            [link.weight if link.capacity_out else np.inf for link in links], float
        )
        self._list_pools()

    def serves(self, flow: Flow) -> bool:
        """Whether routes on this topology are ready for such a flow to start here."""
        column = self._columns[flow.has_given_next_hops].get(flow.traffic_class)
        return column is not None and bool(self.starts_here[column])

    def carrying(self, flows: Sequence[Flow]) -> "Topology":
        """The same, with other own flows. It must serve them."""
        topology = copy.copy(self)
        topology.flow_classes = self._columns_of(flows)
        return topology

    def _columns_of(self, flows: Sequence[Flow]) -> Indices:
        columns = [self._columns[flow.has_given_next_hops][flow.traffic_class] for flow in flows]
        return np.array(columns, np.intp)

    def _list_pools(self) -> None:
        self.pools: list[Pool] = []
        self.pool_out: Indices = np.zeros(len(self.links), np.intp)
        self.pool_in: Indices = self.pool_out.copy()
        for line, link in enumerate(self.links):
            directions = [
                (self.name, link.neighbour, link.capacity_out),
                (link.neighbour, self.name, link.capacity_in),
            ]
            for second, (tail, head, capacity) in enumerate(sorted(directions)):
                if capacity is None:
                    continue
                if not (second and link.shared):
                    self.pools.append(Pool(tail, head, capacity))
                (self.pool_out if tail == self.name else self.pool_in)[line] = len(self.pools) - 1
        self.capacity: Floats = np.array([pool.capacity for pool in self.pools], float)
        # Both ends keep a pool's load and price; one of them speaks for it in sums and reports.
        self.owns: Mask = np.array([pool.tail == self.name for pool in self.pools], bool)

    def prices_out(self, link_prices: Floats) -> Floats:
        """The price of the way out over each link: infinite where there is none."""
        return np.where(np.isfinite(self.weights), link_prices[self.pool_out], np.inf)

    def capacity_value(self, link_prices: Floats) -> float:
        """This node's part of Σ λ c."""
        return float(link_prices @ (self.capacity * self.owns))
