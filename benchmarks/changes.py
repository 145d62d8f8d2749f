"""Rounds after a change to a running network, beside rounds from cold. Each link is halved."""

import statistics
import tempfile
from pathlib import Path

import dpda
from benchmarks.common import case, print_table
from coordinator.collector import Collector
from coordinator.folder import RunFolder
from coordinator.memory import MemoryEngine
from dpda.split import settings_for, split
from dpda.steering import successor


def halved(scenario: dpda.Scenario, link: int) -> dpda.Scenario:
    fields = scenario.model_dump(by_alias=True, exclude_none=True)
    fields["links"][link]["capacity"] /= 2
    return dpda.Scenario.model_validate(fields)


def main() -> None:
    scenario = case("abilene")
    changes = [halved(scenario, link) for link in range(len(scenario.links))]
    with tempfile.TemporaryDirectory() as folder:
        network = split(scenario, settings_for(scenario))
        collector = Collector(network, RunFolder(Path(folder)), 0.0, keep_running=True)
        engine = MemoryEngine(collector)

        def applied(changed: dpda.Scenario) -> dpda.Result:
            collector.change(successor(collector.network, changed))
            while not collector.idle:
                engine.step()
            assert collector.result
            return collector.result

        warm = []
        for changed in changes:
            applied(scenario)
            warm.append(applied(changed))
    cold = [dpda.solve(changed, engine="memory") for changed in changes]
    print_table(
        (f"median of {len(changes)} changes", "relaxation rounds", "all rounds", "true utility"),
        [
            (
                label,
                f"{statistics.median(run.relaxation_rounds or 0 for run in runs):g}",
                f"{statistics.median(run.rounds for run in runs):g}",
                f"{statistics.median(run.utility or 0 for run in runs):.1f}",
            )
            for label, runs in (("after the change", warm), ("from cold", cold))
        ],
    )


if __name__ == "__main__":
    main()
