"""The nodes' iterates against the paper's three formulas, written with whole matrices."""

from collections import Counter

import numpy as np
import pytest

import dpda
from coordinator.storage.folder import read_lines
from coordinator.storage.records import Metric, ProgressRecord
from node_daemon.solve.methods import dpda as method
from node_daemon.solve.methods.moment_set import MomentSet, ProjectionError
from tests.networks import PAPER_UTILITY, audit, scenario_of
from tests.node_daemon.lockstep import arc_names

GAMMA = KAPPA = 0.3
VIDEO = {"type": "polynomial", "coefficients": PAPER_UTILITY}
# Every node is source, forwarder and destination, and the orders are even and odd.
RING = scenario_of(
    [("a", "b", 3, "shared"), ("b", "c", 4), ("c", "a", 2, "shared")],
    [
        ("a", "c", VIDEO, {"max_rate": 10, "next_hops": {"a": ["b", "c"], "b": ["c"]}}),
        ("b", "a", VIDEO, {"max_rate": 6, "next_hops": {"b": ["a", "c"], "c": ["a"]}}),
        (
            "c",
            "b",
            {"type": "polynomial", "coefficients": [0, 0.2, 1.5, -0.5]},
            {"max_rate": 4, "next_hops": {"c": ["a"], "a": ["b"]}},
        ),
    ],
    method="dpda",
)
# Two flows share a's row, and b's flow shares its row with their traffic.
SHARED_ROWS = scenario_of(
    [("a", "b", 5), ("b", "c", 4), ("a", "c", 2)],
    [
        (source, "c", VIDEO, {"max_rate": most, "next_hops": {"a": ["b", "c"], "b": ["c"]}})
        for source, most in (("a", 10), ("a", 6))
    ]
    + [(source, "c", VIDEO, {"max_rate": most}) for source, most in (("a", 8), ("b", 7))],
    method="dpda",
)


class Matrices:
    """A flow that shares its row is a source node of its own, with one free hop into that row."""

    def __init__(self, scenario):
        classes = {flow.name: scenario.traffic_class(flow) for flow in scenario.flows}
        on_links = sorted(
            {
                (tail, head, classes[flow.name])
                for flow in scenario.flows
                for tail, heads in scenario.next_hops(flow).items()
                for head in heads
            }
        )
        starts = {flow.name: (flow.source, classes[flow.name]) for flow in scenario.flows}
        feeders = Counter([*starts.values(), *((head, name) for _, head, name in on_links)])
        free_hops = [(flow, *row) for flow, row in starts.items() if feeders[row] > 1]
        self.arcs = on_links + free_hops
        fed = {(head, name) for _, head, name in self.arcs}
        rows = sorted(fed & {(tail, name) for tail, _, name in on_links})
        self.links = scenario.capacities()
        self.c = np.array([link.capacity for link in self.links])
        self.A = np.array(
            [[self.uses(arc, link) for arc in self.arcs] for link in self.links], float
        )
        self.B = np.array(
            [
                [((tail, name) == row) - ((head, name) == row) for tail, head, name in self.arcs]
                for row in rows
            ],
            float,
        )
        coupling = abs(self.B.T @ self.B)
        d, m = coupling.sum(axis=1) - coupling.diagonal(), self.A.T @ self.A.sum(axis=1)
        self.tau = 1 / (GAMMA * (4 + d) + KAPPA * (m + 1))
        self.sources = []
        for flow in scenario.flows:
            hops = self.leaving(*starts[flow.name])
            limits = 2 * (self.A.T @ self.c)[hops]
            if free_hop := self.leaving(flow.name, classes[flow.name]):
                hops, limits = free_hop, limits.sum(keepdims=True)
            self.tau[hops] = self.tau[hops].min()
            p = np.array(scenario.shape(flow).coefficients)
            self.sources.append((hops, p, MomentSet(len(p) - 1, 0.0, flow.max_rate, limits)))

    def leaving(self, *row):
        return [index for index, (tail, _, name) in enumerate(self.arcs) if (tail, name) == row]

    @staticmethod
    def uses(arc, link):
        return arc[:2] == (link.tail, link.head) or (
            link.shared and arc[:2] == (link.head, link.tail)
        )

    def iterates(self, count):
        A, B, tau = self.A, self.B, self.tau
        x, lam, theta = np.zeros(len(self.arcs)), np.zeros(len(A)), np.zeros(len(B))
        tails = [np.r_[1.0, np.zeros(len(p))] for _, p, _ in self.sources]  # moments, then r
        for _ in range(count):
            moved = x - tau * (B.T @ theta + A.T @ lam)
            new = np.maximum(moved, 0)
            for index, (hops, p, feasible) in enumerate(self.sources):
                point = np.r_[moved[hops], tails[index] + tau[hops[0]] * np.r_[p, 0]]
                new[hops], tails[index] = np.split(feasible.project(point), [len(hops)])
            lam = np.maximum(0, lam + KAPPA * (A @ (2 * new - x) - self.c))
            theta = theta + GAMMA * B @ (2 * new - x)
            x = new
            yield x, lam


@pytest.fixture(params=["paper", "ring", "shared rows"])
def scenario(request):
    return {"ring": RING, "shared rows": SHARED_ROWS}.get(request.param) or dpda.load("paper")


def test_fifty_iterates_equal_those_of_the_matrix_form(scenario, monkeypatch):
    seen, accumulate = {}, method.Dpda._accumulate

    def record(node):
        accumulate(node)
        seen.setdefault(node._arcs.topology.name, (node._arcs, []))[1].append(node.current())

    monkeypatch.setattr(method.Dpda, "_accumulate", record)
    dpda.solve(scenario, "dpda", "memory", max_rounds=52, tol=1e-9)

    matrices = Matrices(scenario)
    assert len(seen) == len(scenario.node_names)
    for round_, (x, lam) in enumerate(matrices.iterates(50)):
        for arcs, iterates in seen.values():
            places = [matrices.arcs.index((*ends, name)) for name, *ends in arc_names(arcs)]
            assert iterates[round_].arc_rates == pytest.approx(x[places], abs=1e-5)
            prices = iterates[round_].link_prices[arcs.all.pool]
            assert prices == pytest.approx((matrices.A.T @ lam)[places], abs=1e-5)
    assert lam.max() > 0.1


def test_the_step_sizes_meet_the_theorem(scenario):
    m = Matrices(scenario)
    slack = np.diag(1 / m.tau) - GAMMA * m.B.T @ m.B - KAPPA * m.A.T @ m.A
    assert np.linalg.eigvalsh(slack).min() > 0


@pytest.mark.slow
def test_the_running_average_errs_as_one_over_k(tmp_path):
    optimum = dpda.solve(RING, "fast", "memory", tol=1e-8, recovery_rounds=0).upper_bound
    dpda.solve(RING, "dpda", "memory", tol=1e-14, max_rounds=500, out=tmp_path)
    records = read_lines(tmp_path / "metrics.jsonl", Metric)
    late = [
        r
        for r in records
        if isinstance(r, ProgressRecord) and r.round > 150 and r.stage == "relaxation"
    ]
    rounds = np.log([record.round for record in late])
    assert np.ptp(rounds) > np.log(2)
    averages = [record.iterates.average for record in late]
    for errors in ([abs(a.utility - optimum) for a in averages], [a.violation for a in averages]):
        assert np.polyfit(rounds, np.log(errors), 1)[0] == pytest.approx(-1, abs=0.1)
    assert abs(late[-1].iterates.last.utility - optimum) < abs(averages[-1].utility - optimum)


@pytest.mark.parametrize(
    "scenario",
    [SHARED_ROWS, scenario_of([("a", "b", 1)], [("a", "b", VIDEO, {"max_rate": 3})])],
    ids=["shared rows", "one flow fills its first hop"],
)
def test_both_methods_reach_the_same_bound(scenario):
    results = [
        dpda.solve(scenario, method, "memory", max_rounds=1000, recovery_rounds=0)
        for method in ("dpda", "fast")
    ]
    audit(scenario, results[0])
    assert [result.status for result in results] == ["converged"] * 2
    assert results[0].upper_bound == pytest.approx(results[1].upper_bound, rel=2e-3)


def test_other_units_are_restated_for_the_papers_steps():
    def in_units(rate, utility):
        terms = [utility * p / rate ** (j / 6) for j, p in enumerate(PAPER_UTILITY)]
        flow = ("a", "c", {"type": "polynomial", "coefficients": terms}, {"max_rate": 10 * rate})
        scenario = scenario_of([("a", "b", 5 * rate), ("b", "c", 4 * rate)], [flow, flow])
        result = dpda.solve(scenario, "dpda", "memory")
        audit(scenario, result)
        return result.relaxation_rounds, result.utility / utility

    (rounds, utility), (other_rounds, other_utility) = in_units(1, 1), in_units(1000, 50)
    assert other_utility == pytest.approx(utility, rel=2e-3)
    assert other_rounds < 2 * rounds


def test_a_failed_projection_is_reported_with_its_node_and_flow(monkeypatch):
    def fail(self, point):
        raise ProjectionError("SCS gave up")

    monkeypatch.setattr(MomentSet, "project", fail)
    with pytest.raises(dpda.RunError, match=r"node \w: flow f\d: SCS gave up"):
        dpda.solve(RING, "dpda", "memory")
