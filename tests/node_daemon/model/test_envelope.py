"""Best responses, envelopes and the proximal step, against dense grids."""

import random

import numpy as np
import pytest

from node_daemon.model.envelope import envelope_of
from node_daemon.model.plan import Flow
from node_daemon.model.utility import AlphaFair, Ladder, Polynomial, Sigmoid, shape_from
from node_daemon.solve.sources import Sources
from tests.networks import KINDS, PAPER_UTILITY, random_utility

CASES = [(kind, seed) for kind in sorted(set(KINDS)) for seed in range(6)]


def case(kind, seed):
    chance = random.Random(seed)
    shape = shape_from(random_utility(chance, kind)[0])
    if kind == "polynomial" and seed:
        shape = Polynomial(tuple(chance.uniform(-3, 3) for _ in range(seed + 2)))
    low = 0.3 if seed % 2 or kind == "alpha_fair" else 0.0
    high = chance.uniform(1, 8)
    rungs = np.clip(getattr(shape, "rates", []), low, high)
    grid = np.unique(np.r_[low + (high - low) * np.linspace(0, 1, 4001) ** 4, rungs])
    return shape, low, high, grid


def upper_hull(rates, values):
    kept = []
    for point in zip(rates, np.maximum.accumulate(values), strict=True):
        while len(kept) > 1:
            (x0, y0), (x1, y1) = kept[-2:]
            if (y1 - y0) * (point[0] - x0) > (point[1] - y0) * (x1 - x0):
                break
            kept.pop()
        kept.append(point)
    return np.interp(rates, *zip(*kept, strict=True))


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_no_rate_beats_the_best_response(kind, seed):
    shape, low, high, grid = case(kind, seed)
    prices = np.r_[0, np.geomspace(1e-3, 1e3, 25)]
    best = shape.best_response(prices, low, high)
    sampled = (shape.value(grid) - prices[:, None] * grid).max(axis=1)
    assert ((low <= best) & (best <= high)).all()
    assert (shape.value(best) - prices * best >= sampled - 1e-9).all()


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_the_envelope_is_the_hull_of_the_utility(kind, seed):
    shape, low, high, grid = case(kind, seed)
    hull = upper_hull(grid, shape.value(grid))[200::40]
    rates = grid[200::40]
    envelope = envelope_of(shape, low, high)
    assert [envelope.value(rate) for rate in rates] == pytest.approx(hull, rel=1e-4, abs=1e-4)
    sources = Sources([Flow("f", shape, high, low, 2.0)] * len(rates), 3e-3)
    assert sources.envelopes.values(rates) == pytest.approx(2 * hull, rel=1e-4, abs=2e-4)


def test_one_proximal_table_serves_flows_of_every_kind():
    cases = [case(kind, seed) for kind, seed in CASES]
    sources = Sources([Flow("f", shape, high, low, 1.5) for shape, low, high, _ in cases], 1e-4)
    hulls = [1.5 * upper_hull(grid, shape.value(grid)) for shape, _, _, grid in cases]
    chance = np.random.default_rng(1)
    for _ in range(10):
        steps, targets = chance.uniform(0.05, 2, len(cases)), chance.uniform(-4, 8, len(cases))
        found = sources.envelopes.proximal(steps)(targets)
        for index, (*_, grid) in enumerate(cases):
            useful = grid <= sources.envelopes.peak[index] + 1e-9
            merit = hulls[index] - (grid - targets[index]) ** 2 / (2 * steps[index])
            assert found[index] == pytest.approx(grid[useful][merit[useful].argmax()], abs=0.02)


def test_the_papers_utility_is_not_sent_past_its_peak():
    envelope = envelope_of(Polynomial(tuple(PAPER_UTILITY)), 0.0, 10.0)
    assert envelope.rates[-1] == pytest.approx(3.6, abs=0.1)
    assert envelope.value(10.0) == envelope.values[-1] > 0


def test_a_bridge_ends_where_it_is_tangent():
    shape = Sigmoid(5.0, 1.0)
    _, end = envelope_of(shape, 0.0, 20.0).bridge(3.0)
    assert shape.slope(np.array(end)) == pytest.approx((shape.at(end) - shape.at(0)) / end, 1e-5)


def test_rungs_in_a_line_are_all_places_to_stop():
    assert envelope_of(Ladder((1, 2, 3), (1, 2, 3)), 0.0, 3.0).bridge(2.5) == (2, 3)


@pytest.mark.parametrize("alpha", [0.0, 0.5, 1.0, 2.0, 12.0, 60.0])
def test_a_pole_at_zero_gives_a_finite_envelope(alpha):
    envelope = envelope_of(AlphaFair(alpha), 0.0, 5.0)
    assert np.isfinite(envelope.values).all() and np.isfinite(envelope.slopes).all()
    assert envelope.value(1.0) == pytest.approx(AlphaFair(alpha).at(1.0))


def test_a_vanishing_highest_coefficient_changes_no_peak():
    plain, tiny = Polynomial((0.0, 1e30, -1e30, 0.0)), Polynomial((0.0, 1e30, -1e30, 1e-300))
    assert envelope_of(tiny, 0.0, 9.0).rates[-1] == envelope_of(plain, 0.0, 9.0).rates[-1] == 0.125
