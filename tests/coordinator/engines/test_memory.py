"""The memory engine's nodes share one process with whatever follows the run."""

import weakref

import dpda
from coordinator.engines import memory
from dpda.running import local
from tests.networks import ladder, scenario_of


def test_the_nodes_are_freed_before_the_report_is_drawn(monkeypatch, tmp_path):
    nodes, alive = weakref.WeakSet(), []

    class Watched(memory.Node):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            nodes.add(self)
            alive.append(len(nodes))

    monkeypatch.setattr(memory, "Node", Watched)
    monkeypatch.setattr(local, "try_report", lambda _: alive.append(len(nodes)))
    scenario = scenario_of([("a", "b", 2)], [("a", "b", ladder([1], [1]))])
    dpda.solve(scenario, engine="memory", out=tmp_path / "run")
    assert alive == [1, 2, 0]
