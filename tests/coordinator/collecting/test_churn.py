"""Results under churn, from made-up nodes whose passes are faster than their batches."""

import itertools

import pytest

from coordinator.collecting.collector import Collector
from coordinator.storage.folder import RunFolder
from coordinator.storage.result import Result
from dpda.running.plans import settings_for, split
from node_daemon.model.plan import Flow
from node_daemon.model.plan_digest import PlanDigest
from node_daemon.model.reports import Outcome, Share, Stamped, Status
from node_daemon.model.utility import Ladder, Points
from node_daemon.process.uplink import Reply, Uplink
from tests.networks import scenario_of

PASS = 0.02  # seconds


class Nodes:
    """In pass N, `a` has one flow, `a/N`, which gets a rate of 1 that is worth 5."""

    def __init__(self, path):
        scenario = scenario_of([("a", "b", 9), ("b", "c", 9)], [])
        self.network = split(scenario, settings_for(scenario))
        self.collector = Collector(self.network, RunFolder(path), 0.0, keep_running=True)
        self.now, self.results, self._passes = 0.0, [], itertools.count(1)
        self._uplinks = {node: Uplink(1, 1.0) for node in "abc"}
        for phase, uplink in enumerate(self._uplinks.values()):  # their batches are out of step
            uplink.hear(
                Reply(1, uplink.next_batch(self._status("a", 0, None), -0.13 * phase).serial)
            )

    def run(self, seconds, asking=True, settling=False, refused=()):
        for _ in range(round(seconds / PASS)):
            self.now, number = self.now + PASS, next(self._passes)
            session, verdict = (str(number), "converged") if settling else ("s", None)
            outcome = Outcome(session, number, 3, verdict, True, 5.0, number, None, None)
            flow = Flow(f"a/{number}", Ladder((1.0,), (5.0,)), 1.0, destination="b")
            for node, uplink in self._uplinks.items():
                own = node == "a"
                share = Share(
                    outcome,
                    PlanDigest.of(self.network.plans[node]).text,
                    {flow.name: 1.0} if own else {},
                    {"b": {"b": 1.0}} if own else {},
                    *([], [], [], []),
                    asked=(flow, *refused) * own,
                    refused=tuple(each.name for each in refused) * own,
                )
                uplink.add(Stamped(self.now, number, share))
                if self.now >= uplink.deadline:
                    status = self._status(node, number * asking, verdict and session)
                    batch = uplink.next_batch(status, self.now)
                    self.collector.receive(node, batch.status, batch.reports, self.now)
                    uplink.hear(Reply(1, batch.serial))
            self.collector.tick(self.now)
            if self.collector.result not in (None, *self.results[-1:]):
                self.results.append(self.collector.result)

    def _status(self, node, asks, finished):
        return Status(
            "recovery", 1, PlanDigest.of(self.network.plans[node]).text, finished, [], 0, asks=asks
        )


def test_nodes_that_never_settle_have_fresh_results_and_a_short_history(tmp_path):
    nodes = Nodes(tmp_path)
    nodes.run(21)
    passes = [int(name[2:]) for result in nodes.results for name in result.flows]
    assert len(passes) == 10
    assert max(later - earlier for earlier, later in itertools.pairwise(passes)) * PASS < 4
    result = Result.load(tmp_path)
    assert (result.status, result.utility, result.upper_bound) == ("unsettled", 5, 5)
    assert len(list(nodes.collector.folder.history.iterdir())) == 1
    assert nodes.collector.state().churning


@pytest.mark.parametrize(("settling", "status"), [(False, "unsettled"), (True, "converged")])
def test_a_run_that_is_stopped_under_churn_stores_what_is_in_force(tmp_path, settling, status):
    nodes = Nodes(tmp_path)
    nodes.run(3.3, settling=settling)
    nodes.collector.cut_short("interrupted")
    assert Result.load(tmp_path).status == status
    assert Result.load(tmp_path).flows != nodes.results[-1].flows


def test_nodes_that_are_only_slow_have_no_result_until_they_settle(tmp_path):
    nodes = Nodes(tmp_path)
    nodes.run(5, asking=False)
    assert nodes.results == []


def test_nodes_that_settle_all_the_time_have_two_results_a_second(tmp_path):
    nodes = Nodes(tmp_path)
    nodes.run(4, settling=True)
    assert len(nodes.results) == pytest.approx(8, abs=1)
    assert {result.status for result in nodes.results} == {"converged"}


def test_the_bound_covers_a_refused_flow_and_any_destination(tmp_path):
    nodes = Nodes(tmp_path)
    pays_at_zero = Points((0.0, 99.0), (2.0, 3.0))
    nodes.run(3, refused=[Flow("a/big", pays_at_zero, 99.0, 99.0, destination="nowhere")])
    result = nodes.results[-1]
    assert (result.refused_flows, result.utility, result.upper_bound) == (["a/big"], 7, 7)
    assert nodes.collector.state().opened["a/big"].state == "refused"
