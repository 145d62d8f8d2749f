"""One loop follows flows as they come and go: no epoch, no starving, and quiet in the end."""

import pytest

from node_daemon.model.plan import Flow, Impairment
from node_daemon.model.utility import Ladder
from tests.networks import ladder, scenario_of
from tests.simulation import Simulation

DELAY = Impairment(delay=0.02)
LINE = [("a", "b", 10), ("b", "c", 10)]


def flow(name, rate, worth=1.0, destination="c", guarantee=0.0):
    return Flow(name, Ladder((rate,), (worth,)), rate, guarantee, destination=destination)


class Asked(Simulation):
    """A line with a film of 4 from end to end, whose node `a` is asked for more."""

    def __init__(self, path, routing="downhill", **settings):
        film = "a", "c", ladder([4], [10])
        super().__init__(scenario_of(LINE, [film], routing=routing), path, DELAY, **settings)
        self.settle()
        self.node = self._processes["a"].node

    def ask(self, *flows):
        self.node.ask(flows, self.now)
        self._drain("a")

    @property
    def in_force(self):
        return dict(self.node._installer.rates)

    @property
    def epochs(self):
        return [process.node._frames.epoch for process in self._processes.values()]


@pytest.mark.parametrize("routing", ["downhill", "adaptive"])
@pytest.mark.parametrize("destination", ["c", "b"], ids=["known", "new destination"])
def test_a_flow_wakes_the_nodes_opens_no_epoch_and_they_fall_quiet(routing, destination, tmp_path):
    network = Asked(tmp_path, routing)
    epochs = network.epochs
    network.ask(flow("new", 3.0, destination=destination))
    assert network.settle().rates == network.in_force == {"f0": 4, "new": 3}
    rounds = network.node.round
    network.wait(30)
    assert (network.epochs, network.node.round) == (epochs, rounds)


def test_a_change_in_every_round_starves_no_flow(tmp_path):
    network = Asked(tmp_path, max_rounds=200)
    for number in range(300):
        network.ask(flow("stays", 3.0), flow(f"passes {number}", 1.0))
        network.wait(DELAY.delay)
        assert network.in_force["f0"] == 4
        assert number < 100 or network.in_force["stays"] == 3
    assert network.settle().status == "converged"


def test_a_guarantee_that_does_not_fit_waits_until_another_has_left(tmp_path):
    network = Asked(tmp_path)
    first, second = flow("first", 6.0, guarantee=6.0), flow("second", 5.0, 99.0, guarantee=5.0)
    network.ask(first)
    network.settle()
    network.ask(first, second)
    for _ in range(500):
        network.wait(DELAY.delay)
        assert (network.in_force["first"], network.in_force["f0"]) == (6, 4)
    result = network.settle()
    assert (result.status, result.refused_flows) == ("converged", ["second"])
    network.ask(second)
    result = network.settle()
    assert (result.rates, result.refused_flows) == ({"f0": 4, "second": 5}, [])


@pytest.mark.parametrize(("budget", "end"), [(None, "search_exhausted"), (0, "budget_spent")])
def test_only_a_search_that_ran_is_exhausted_after_a_change(budget, end, tmp_path):
    network = Asked(tmp_path, recovery_rounds=budget)
    network.ask(flow("large", 9.0, 9.0))
    result = network.settle()
    assert (result.utility, result.recovery_end) == (10, end)
