"""Where to draw the nodes. The same graph always gets the same picture.

Nodes without a position are placed so that distance on the page follows distance in hops: pivot
scaling (Brandes and Pich, 2006) finds the overall shape, and stress majorisation (Gansner, Koren
and North, 2004) refines it. It is done in numpy because importing scipy, which networkx's layouts
of this kind need, takes longer than the rest of a small report.
"""

import math

import networkx as nx
import numpy as np

from dpda.scenario import Scenario
from node_daemon.model.arrays import Floats, Mask

PIVOTS = 50
STRESS_ROUNDS = 300
STRESS_WORK = 1e7  # pairs of nodes times rounds: a large graph gets fewer rounds
MOST_REFINED = 1000  # nodes: refining holds every pair in memory
CLEARANCE = 0.35  # between two nodes, in typical link lengths
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))

Position = tuple[float, float]


def positions(scenario: Scenario) -> dict[str, Position]:
    """Each node's place, with y upwards, scaled so that the longer side runs from 0 to 1."""
    names = sorted(scenario.node_names)
    index = {name: row for row, name in enumerate(names)}
    edges = sorted((index[link.tail], index[link.head]) for link in scenario.links)
    graph = nx.empty_graph(len(names))
    graph.add_edges_from(edges)

    points, pinned = np.zeros((len(names), 2)), np.zeros(len(names), bool)
    for name, node in scenario.nodes.items():
        if node.position and name in index:
            points[index[name]], pinned[index[name]] = node.position, True
    if not pinned.any() or not np.ptp(points[pinned], axis=0).any():
        points = _free(graph)  # one place alone says nothing about the others
    elif not pinned.all():
        points = _around(graph, points, pinned)
    if len(names) <= MOST_REFINED:
        points = _separated(points, edges)

    points -= points.min(axis=0)
    points = (points / points.max()).round(5)
    return {name: (x, y) for name, (x, y) in zip(names, points.tolist(), strict=True)}


def _free(graph: nx.Graph) -> Floats:
    points = _outline(graph)
    if len(graph) <= MOST_REFINED:
        points = _refined(points, _all_hops(graph), pinned=np.zeros(len(graph), bool))
    # Lay the longer axis across the page.
    centred = points - points.mean(axis=0)
    (xx, xy), (_, yy) = centred.T @ centred
    angle = math.atan2(2 * xy, xx - yy) / 2
    cos, sin = math.cos(angle), math.sin(angle)
    return np.asarray(centred @ [[cos, -sin], [sin, cos]])


def _around(graph: nx.Graph, given: Floats, pinned: Mask) -> Floats:
    """Start each free node near the pinned nodes that it is closest to."""
    anchors = np.flatnonzero(pinned)[:MOST_REFINED]
    hops = np.array([_hops(graph, int(anchor)) for anchor in anchors])
    apart = hops[:, anchors]
    hop_length = _distances(given[anchors]).sum() / apart.sum()
    points = given / (hop_length or 1.0)
    pull = np.maximum(hops[:, ~pinned].T, 1.0) ** -4
    points[~pinned] = pull @ points[anchors] / pull.sum(axis=1, keepdims=True)
    points[~pinned] += 0.3 * _scatter(len(graph))[~pinned]
    return _refined(points, _all_hops(graph), pinned) if len(graph) <= MOST_REFINED else points


def _outline(graph: nx.Graph) -> Floats:
    """Classical scaling of the distances to a few nodes, each the furthest from those before."""
    rows = [_hops(graph, 0)]
    while len(rows) < min(PIVOTS, len(graph)):
        rows.append(_hops(graph, int(np.min(rows, axis=0).argmax())))
    squared = np.array(rows).T ** 2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1, keepdims=True) + squared.mean()
    axes, strengths, _ = np.linalg.svd(centred, full_matrices=False)
    points = axes[:, :2] * np.sqrt(strengths[:2])
    points *= np.where(_scatter(len(graph))[:, 0] @ points < 0, -1, 1)  # an axis has either sign
    points *= np.max(rows) / np.ptp(points, axis=0).max()
    return np.asarray(points + 0.2 * _scatter(len(graph)))


def _refined(points: Floats, hops: Floats, pinned: Mask) -> Floats:
    """Move each node to where the others, the nearest most of all, would have it."""
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    weights /= weights.sum(axis=1, keepdims=True)
    reach, stride = weights * hops, np.where(pinned, 0.0, 0.9)[:, None]
    for _ in range(min(STRESS_ROUNDS, int(STRESS_WORK / hops.size))):
        push = reach / np.maximum(_distances(points), 1e-9)
        wanted = (weights - push) @ points + push.sum(axis=1, keepdims=True) * points
        points = points + stride * (wanted - points)
    return points


def _separated(points: Floats, edges: list[tuple[int, int]]) -> Floats:
    """Nudge apart nodes that would hide each other, such as two routers in one city."""
    lengths = [math.dist(points[tail], points[head]) for tail, head in edges]
    extent = np.ptp(points, axis=0).max()
    typical = max(float(np.median(lengths)), extent / 25 / math.log2(len(points)))
    clearance = min(CLEARANCE * typical, extent / 20)
    points = (points - points.min(axis=0)) / clearance
    hidden = (_distances(points) < 1e-3).sum(axis=1) > 1
    points[hidden] += 0.05 * _scatter(len(points))[hidden]
    for _ in range(min(30, int(STRESS_WORK / len(points) ** 2))):
        apart = np.maximum(_distances(points), 1e-9)
        push = np.maximum(1 / apart - 1, 0) / 3
        np.fill_diagonal(push, 0)
        points = points + push.sum(axis=1, keepdims=True) * points - push @ points
    return np.asarray(points)


def _hops(graph: nx.Graph, source: int) -> Floats:
    """The distance to each node. One that cannot be reached is just beyond the furthest."""
    reached = nx.single_source_shortest_path_length(graph, source)
    hops = np.full(len(graph), max(reached.values()) + 2.0)
    hops[list(reached)] = list(reached.values())
    return hops


def _all_hops(graph: nx.Graph) -> Floats:
    hops = np.array([_hops(graph, node) for node in graph])
    return np.asarray(np.maximum(hops, hops.T))


def _distances(points: Floats) -> Floats:
    plane = points[:, 0] + 1j * points[:, 1]
    return np.asarray(np.abs(plane[:, None] - plane))


def _scatter(count: int) -> Floats:
    """A different direction for each node, to part those that the distances cannot tell apart."""
    angles = GOLDEN_ANGLE * np.arange(count)
    return np.column_stack([np.cos(angles), np.sin(angles)])
