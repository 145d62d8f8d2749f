"""The order in which nodes that carry packets bring an allocation into force."""

import random

import networkx as nx
import pytest

from node_daemon.model.forwarding import Forwarding
from node_daemon.solve.installation import Goal, Installer
from tests.networks import random_scenario
from tests.node_daemon.lockstep import LOG, Nodes, assert_no_loop, flow_of

SEEDS = range(8)
FLOWS = {"flow": flow_of(LOG)}


class Kernels:
    """What is installed at each node, and after every change a copy of it all."""

    def __init__(self, seed):
        self.chance, self.installed, self.history = random.Random(seed), {}, []
        self.nodes = Nodes(random_scenario(seed, nodes=(5, 9), kinds=("ladder",)))
        self.installers = {name: self.installer(name) for name in self.nodes.nodes}
        self.before = self.roll_out()

    def installer(self, name):
        def install(forwarding):
            self.installed[name] = forwarding
            self.history.append(dict(self.installed))

        installer = Installer(install, lambda _: None)
        installer.follow(FLOWS, 0)
        return installer

    def roll_out(self):
        """Any rates, and next hops down any distances."""
        graph, goals, ends = nx.Graph(self.nodes.neighbours), {}, ("n0", "n1")
        for _, _, link in graph.edges(data=True):
            link["weight"] = 10 ** self.chance.uniform(0, 3)
        far = {end: nx.shortest_path_length(graph, end, weight="weight") for end in ends}
        for name in graph:
            down = {to: [n for n in graph[name] if far[to][n] < far[to][name]] for to in ends}
            goals[name] = Forwarding(
                {"flow": self.chance.uniform(1, 9)},
                {to: dict.fromkeys(hops, 1 / len(hops)) for to, hops in down.items() if hops},
                {to: self.chance.choice(hops) for to, hops in down.items() if hops},
            )
        self.history.clear()
        self.nodes.each(
            lambda n: self.installers[n.name].roll_out(
                n.topology, Goal(goals[n.name], 0), at_once=False
            )
        )
        assert self.installed == goals
        return goals


def next_hops(installed):
    for name, forwarding in installed.items():
        yield from ((to, name, hop) for to, shares in forwarding.splits.items() for hop in shares)
        yield from ((f"shortest to {to}", name, hop) for to, hop in forwarding.shortest.items())


@pytest.mark.parametrize("restarted", [(), ("n2",), ("n2", "n3", "n4")], ids=len)
@pytest.mark.parametrize("seed", SEEDS)
def test_no_state_on_the_way_has_a_loop(seed, restarted):
    kernels = Kernels(seed)
    for name in restarted:  # its kernel still has what the last process left
        kernels.installers[name] = kernels.installer(name)
    kernels.roll_out()
    for installed in kernels.history:
        assert_no_loop(next_hops(installed))


@pytest.mark.parametrize("seed", range(4))
def test_one_restarted_node_forwards_every_class_throughout(seed):
    kernels = Kernels(seed)
    kernels.installers["n2"] = kernels.installer("n2")
    kernels.roll_out()
    assert all(installed["n2"].splits.keys() == {"n0", "n1"} for installed in kernels.history)


@pytest.mark.parametrize("seed", SEEDS)
def test_splits_move_only_while_every_rate_is_at_the_lower_of_old_and_new(seed):
    kernels = Kernels(seed)
    before, after = kernels.before, kernels.roll_out()
    lower = {name: min(before[name].rates["flow"], after[name].rates["flow"]) for name in after}
    for installed in kernels.history:
        rates = {name: forwarding.rates["flow"] for name, forwarding in installed.items()}
        if any(installed[name].splits != before[name].splits for name in after):
            assert all(rates[name] <= after[name].rates["flow"] for name in after)
        if any(installed[name].splits != after[name].splits for name in after):
            assert all(rates[name] in (lower[name], before[name].rates["flow"]) for name in after)
