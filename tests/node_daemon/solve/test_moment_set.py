"""The projection onto a source's moment set."""

import signal
import subprocess
import sys

import numpy as np
import pytest
import scs

from benchmarks.projection import CvxpyMomentSet, measure
from node_daemon.solve.methods.moment_set import MomentSet, ProjectionError

ACCURATE = {"solver": "CLARABEL", "tol_gap_abs": 1e-12, "tol_gap_rel": 1e-12, "tol_feas": 1e-12}
CAPACITIES = np.array([6.0, 3.0])
POINT = np.array([4.0, -1.0, 0.0, 3.0, -2.0, 5.0, 1.0, 2.0])  # two first hops, order 4


def sending(hop_rates, order):
    """The point of a flow that sends at exactly these rates."""
    rate = np.sum(hop_rates)
    return np.r_[hop_rates, rate ** (np.arange(order + 1) / order), rate]


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")  # short of 1e-12, that is
@pytest.mark.parametrize("order", range(1, 9))
@pytest.mark.parametrize(("min_rate", "max_rate"), [(0, 0.4), (0.1, 0.8), (0, 10), (2, 5)])
def test_agrees_with_an_accurate_solve(order, min_rate, max_rate):
    rng = np.random.default_rng(order)
    capacities = max_rate * rng.uniform(0.45, 0.9, 1 + order % 3)
    ours = MomentSet(order, min_rate, max_rate, capacities)
    theirs = CvxpyMomentSet(order, min_rate, max_rate, capacities, **ACCURATE)
    for distance in (0.05, 0.3, 1, 3):
        point = sending(capacities * rng.random(len(capacities)), order)
        point += distance * rng.normal(size=len(point))
        assert ours.project(point) == pytest.approx(theirs.project(point), abs=1e-4)


@pytest.mark.parametrize("order", [1, 2, 5, 8])
@pytest.mark.parametrize("max_rate", [0.01, 1, 1e4, 1e6])
def test_any_point_lands_in_the_set_and_nothing_in_it_is_nearer(order, max_rate):
    rng = np.random.default_rng(order)
    capacities, min_rate = max_rate * np.array([0.7, 0.6]), max_rate * 0.1 * (order % 2)
    moment_set = MomentSet(order, min_rate, max_rate, capacities)
    members = [
        sending(r * capacities / 1.3 / max_rate, order) for r in np.linspace(min_rate, max_rate)
    ]
    size = max(max_rate, 1)
    for distance in (0.1, 10, 1e5):
        point = distance * size * rng.normal(size=order + 4)
        nearest = moment_set.project(point)
        hops, moments, rate = nearest[:2], nearest[2:-1], nearest[-1]

        assert ((hops >= 0) & (hops <= capacities)).all()
        assert min_rate <= rate <= max_rate
        assert hops.sum() == pytest.approx(rate, abs=1e-5 * max_rate)
        assert moments[0] == pytest.approx(1)
        # The paper's constraints, of which the solver is given only the last.
        ceilings = (rate + 1e-5 * max_rate) ** (np.arange(order + 1) / order)
        assert (moments <= ceilings + 1e-5 * size).all()
        outward = (point - nearest) / np.linalg.norm(point - nearest)
        assert ((members - nearest) @ outward).max() <= 1e-5 * size


@pytest.mark.parametrize("order", [1, 2, 3, 6])
def test_a_point_of_the_set_stays_put(order):
    mixture = (sending([0.5, 0.5], order) + sending([5.0, 2.0], order)) / 2
    assert MomentSet(order, 0.5, 8, CAPACITIES).project(mixture) == pytest.approx(mixture, abs=1e-6)


@pytest.mark.parametrize(
    ("min_rate", "max_rate", "hop_rates"), [(4, 4, [4, 0]), (9, 20, [6, 3]), (0, 0, [0, 0])]
)
def test_a_rate_with_no_room_fixes_the_moments(min_rate, max_rate, hop_rates):
    nearest = MomentSet(4, min_rate, max_rate, CAPACITIES).project(POINT)
    assert nearest == pytest.approx(sending(hop_rates, 4), abs=1e-6)


def test_equal_histories_give_equal_bits():
    points = np.random.default_rng(0).normal(size=(20, len(POINT)))
    first, second = (MomentSet(4, 0, 8, CAPACITIES) for _ in range(2))
    for point in points:
        assert first.project(point).tobytes() == second.project(point).tobytes()


def spoil_solves(monkeypatch, status, times):
    """Make SCS's next solves fail as it does: with a status, and NaN for an answer."""
    solve, left = scs.SCS.solve, iter(range(times))

    def spoiled(solver):
        answer = solve(solver)
        if next(left, None) is not None:
            answer["x"][:] = np.nan
            answer["info"] |= {"status_val": status, "status": "spoiled"}
        return answer

    monkeypatch.setattr(scs.SCS, "solve", spoiled)


@pytest.mark.parametrize("status", [scs.FAILED, scs.SOLVED_INACCURATE, scs.SOLVED])
def test_a_failed_solve_is_reported(monkeypatch, status):
    spoil_solves(monkeypatch, status, times=100)
    with pytest.raises(ProjectionError, match="spoiled"):
        MomentSet(4, 0, 8, CAPACITIES).project(POINT)


def test_a_solve_that_fails_once_is_retried(monkeypatch):
    expected = MomentSet(4, 0, 8, CAPACITIES).project(POINT)
    spoil_solves(monkeypatch, scs.FAILED, times=1)
    assert MomentSet(4, 0, 8, CAPACITIES).project(POINT) == pytest.approx(expected, abs=1e-5)


def test_an_interrupt_that_scs_swallows_reaches_the_process(monkeypatch):
    spoil_solves(monkeypatch, scs.SIGINT, times=1)
    received = []
    before = signal.signal(signal.SIGINT, lambda number, _: received.append(number))
    try:
        nearest = MomentSet(4, 0, 8, CAPACITIES).project(POINT)
    finally:
        signal.signal(signal.SIGINT, before)
    assert received == [signal.SIGINT]
    assert np.isfinite(nearest).all()


@pytest.mark.parametrize("entry", [np.nan, np.inf])
def test_a_point_that_is_not_finite_is_refused(entry):
    with pytest.raises(ProjectionError, match="not finite"):
        MomentSet(4, 0, 8, CAPACITIES).project(np.r_[entry, POINT[1:]])


def test_a_source_loads_neither_cvxpy_nor_mkl():
    script = (
        "import sys, numpy; from node_daemon.solve.methods.moment_set import MomentSet;"
        "MomentSet(2, 0, 1, numpy.ones(1)).project(numpy.ones(5)); print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "scs" in loaded
    assert not loaded & {"cvxpy", "networkx", "scs._scs_mkl"}


def test_the_benchmark_compares_equal_projections():
    assert measure(projections=10).largest_difference < 1e-4
