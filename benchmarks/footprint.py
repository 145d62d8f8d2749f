"""The nodes' memory, and how a round's bytes, time and memory grow with the number of flows."""

import contextlib
import tempfile
from collections.abc import Sequence
from pathlib import Path

import psutil

import dpda
from benchmarks.common import case, print_table
from coordinator.collecting.collector import Collector
from coordinator.storage.records import RunState
from dpda.running.local import RunOptions, run_network
from dpda.running.plans import settings_for, split


def watched_run(
    scenario: dpda.Scenario, **settings: object
) -> tuple[dpda.Result, dict[str, float]]:
    """The result, and the most MB that each node's process was seen to hold."""
    peaks = dict.fromkeys(scenario.node_names, 0.0)

    def sample(_: Collector, state: RunState) -> None:
        for name, node in state.nodes.items():
            with contextlib.suppress(psutil.NoSuchProcess):
                if node.pid:
                    peaks[name] = max(peaks[name], psutil.Process(node.pid).memory_info().rss / 1e6)

    network = split(scenario, settings_for(scenario, **settings))
    with tempfile.TemporaryDirectory() as folder:
        result = run_network(network, Path(folder), RunOptions(web=None, report=False), sample)
    return result, peaks


def memory_row(name: str) -> Sequence[object]:
    scenario = case(name)
    result, peaks = watched_run(scenario, recovery_rounds=0)
    sources = {flow.source for flow in scenario.flows}
    others = [peak for node, peak in peaks.items() if node not in sources]
    largest = (
        f"{max(peaks[node] for node in sources):.0f}",
        f"{max(others):.0f}" if others else None,
    )
    return name, f"`{result.method}`", len(peaks), *largest


def multiplied(scenario: dpda.Scenario, copies: int) -> dpda.Scenario:
    fields = scenario.model_dump(by_alias=True, exclude_none=True)
    fields["links"] = [{**link, "capacity": link["capacity"] * copies} for link in fields["links"]]
    fields["flows"] = [
        {**flow, "name": f"{flow['name']}.{copy}", "weight": flow["weight"] * (1 + copy / copies)}
        for flow in fields["flows"]
        for copy in range(copies)
    ]
    return dpda.Scenario.model_validate(fields)


def scaling_row(copies: int) -> Sequence[object]:
    result, peaks = watched_run(multiplied(case("abilene"), copies), recovery_rounds=0)
    milliseconds = 1e3 * result.seconds / result.rounds
    return (
        len(result.flows),
        result.relaxation_rounds,
        result.bytes_sent // result.exchanges,
        f"{milliseconds:.2f}",
        f"{max(peaks.values()):.0f}",
    )


def main() -> None:
    header = "scenario", "method", "processes", "largest source (MB)", "largest other node (MB)"
    print_table(header, map(memory_row, ("paper", "geant", "tata")))
    scaling = (
        "flows on abilene",
        "relaxation rounds",
        "bytes an exchange",
        "round (ms)",
        "largest node (MB)",
    )
    print_table(scaling, map(scaling_row, (1, 10, 50)))


if __name__ == "__main__":
    main()
