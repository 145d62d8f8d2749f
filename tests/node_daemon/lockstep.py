"""The nodes' programs, run in lockstep with no engine, for tests of one step at a time.

A *table* is `{(class, from, to): figure}`, with nothing for a figure of 0.
"""

from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np

from dpda.running.plans import settings_for, split
from node_daemon.model.arrays import marked
from node_daemon.model.plan import Flow
from node_daemon.model.utility import shape_from
from node_daemon.solve.allocation import Allocation
from node_daemon.solve.discovery import discover
from node_daemon.solve.incumbent import Appraiser
from node_daemon.solve.memory import Memory
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import pose, sources_for
from node_daemon.solve.recovery.rounding import Rounding
from node_daemon.solve.rounds import Rounds
from node_daemon.solve.sources import Sources
from tests.networks import scenario_of

LOG = {"type": "log"}


class Lockstep:
    """`neighbours` lists each node's, in the order of its payloads."""

    def __init__(self, neighbours):
        self.neighbours = neighbours
        self.exchanges = self.messages = 0  # of the last run

    def run(self, programs):
        """What each node's program returns. All must end in the same exchange."""
        received, results = dict.fromkeys(programs), {}
        self.exchanges = self.messages = 0
        while True:
            sent = {}
            for name, program in programs.items():
                try:
                    sent[name] = program.send(received[name])
                except StopIteration as end:
                    results[name] = end.value
            if results:
                assert not sent, f"{sorted(sent)} are out of step"
                return results
            self.exchanges += 1
            self.messages += sum(len(exchange.sending) for exchange in sent.values())
            assert self.exchanges < 100_000, "the programs do not end"
            received = {name: self._heard_by(name, sent) for name in sent}

    def _heard_by(self, name, sent):
        payloads = []
        for line, far in enumerate(self.neighbours[name]):
            back = self.neighbours[far].index(name)
            assert (back in sent[far].sending) == (line in sent[name].hearing), f"{far} to {name}"
            payloads.append(sent[far].sending.get(back))
        return payloads


class Node:
    """One node's view after discovery, and its arrays by name."""

    def __init__(self, plan, discovery, problem):
        self.name, self.distances, self.problem = plan.name, discovery.distances, problem
        self.routes, self.sources = problem.routes, problem.sources
        self.topology, self.arcs = self.routes.topology, self.routes.arcs
        self.flows = [flow.name for flow in self.sources.flows]
        self.appraiser = Appraiser(self.sources)

    def own(self, by_flow):
        return np.array([by_flow.get(name, 0) for name in self.flows], float)

    def on_arcs(self, table):
        return np.array([table.get(name, 0) for name in arc_names(self.arcs)], float)

    def on_links(self, by_ends):
        return np.array([by_ends.get(p.tail + p.head, 0) for p in self.topology.pools], float)

    def splits(self, table):
        return self.routes.splits(self.on_arcs(table))

    def allocation(self, rates, table):
        return Allocation(self.routes, self.own(rates), self.on_arcs(table))

    def iterate(self, rates, table, prices):
        rows = np.zeros(self.arcs.rows)
        return Iterate(self.own(rates), self.on_arcs(table), self.on_links(prices), rows)

    def rounding(self, prices):
        link_prices = self.on_links(prices)
        cheapest = yield from self.routes.cheapest(link_prices)
        return Rounding(self.routes, self.appraiser, link_prices, cheapest.rows[self.arcs.flow_row])


class Nodes(Lockstep):
    """The nodes of a connected scenario, which have found their routes."""

    def __init__(self, scenario):
        plans = split(scenario, settings_for(scenario)).plans
        super().__init__({n: [link.neighbour for link in p.links] for n, p in plans.items()})
        self.nodes = self.run({name: _prepare(plan) for name, plan in plans.items()})

    @classmethod
    def of(cls, links, flows, **fields):
        return cls(scenario_of(links, flows, **fields))

    def __getitem__(self, name):
        return self.nodes[name]

    def each(self, program):
        """Run `program(node)` at every node."""
        return self.run({name: program(node) for name, node in self.nodes.items()})

    def by_flow(self, arrays):
        return {
            flow: figure
            for name, array in arrays.items()
            for flow, figure in zip(self[name].flows, array.tolist(), strict=True)
        }

    def rates(self, allocations):
        return self.by_flow({name: found.rates for name, found in allocations.items()})


def _prepare(plan):
    found = yield from discover(plan, plan.links, "session", Memory(), Rounds(1))
    flows = [plan.flows[flow] for flow in marked(found.routes.arcs.routed)]
    return Node(
        plan,
        found,
        (yield from pose(found.routes, sources_for(flows, plan.settings.tol), plan.settings.tol)),
    )


def arc_names(arcs):
    topology = arcs.topology
    for link, column, leaves in zip(arcs.all.link, arcs.column, arcs.leaves, strict=True):
        ends = topology.name, topology.neighbours[link]
        yield (topology.classes[column], *(ends if leaves else ends[::-1]))


def assert_no_loop(arcs):
    order = TopologicalSorter()
    for name, tail, head in arcs:
        order.add((name, tail), (name, head))
    order.prepare()  # raises on a loop


def traffic(allocations):
    """The table of the nodes' arc rates, on which both ends of each arc must agree."""
    ends = {True: {}, False: {}}
    for allocation in allocations.values():
        arcs = allocation.routes.arcs
        for arc, leaves, rate in zip(
            arc_names(arcs), arcs.leaves, allocation.arc_rates, strict=True
        ):
            if rate:
                ends[bool(leaves)][arc] = float(rate)
    assert ends[True] == ends[False]
    return ends[True]


def along(*paths):
    """The table of rates along paths of one-letter nodes: `along(("abc", 2), ("ac", 1))`."""
    table = {}
    for path, rate in paths:
        for tail, head in pairwise(path):
            table[path[-1], tail, head] = table.get((path[-1], tail, head), 0) + rate
    return table


def flow_of(utility, max_rate=9.0, **fields):
    return Flow("flow", shape_from(utility), max_rate, **fields)


def sources_of(*flows):
    return Sources(flows, slope_error=1e-3)
