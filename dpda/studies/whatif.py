"""Failing each link, node or group of links in turn, always from the intact allocation."""

import dataclasses
import math
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, Protocol

from msgspec.structs import replace

from coordinator.collecting.collector import Collector
from coordinator.engines.memory import MemoryEngine
from coordinator.engines.run_loop import signals_caught, supervise
from coordinator.storage.folder import RunFolder
from coordinator.storage.network import Network
from coordinator.storage.result import Result, RunStatus
from dpda.errors import InputError, RunError
from dpda.report.upkeep import Watch
from dpda.running.local import RunOptions, fresh_folder, new_folder, run_network
from dpda.running.local import conclude as conclude_run
from dpda.scenario import Link, Scenario
from dpda.scenario.faults import printable
from dpda.studies.files import conclude, store
from dpda.studies.records import Failing, FailureResult, StudyStatus, WhatIf
from dpda.studies.stepping import Deadline, revised, run_steps

CUT_SHORT: dict[RunStatus, StudyStatus] = {"interrupted": "interrupted", "time_limit": "time_limit"}


class Failure(NamedTuple):
    link: tuple[str, str] | None = None
    node: str | None = None
    group: str | None = None

    def takes_down(self, link: Link) -> bool:
        ends = link.tail, link.head
        return ends == self.link or self.node in ends or self.group in link.groups

    def of(self, scenario: Scenario) -> Scenario:
        links = [
            link.model_copy(update={"capacity": 0.0}) if self.takes_down(link) else link
            for link in scenario.links
        ]
        return scenario.model_copy(update={"links": tuple(links)})


def what_fails(nodes: bool, groups: bool) -> Failing:
    if nodes and groups:
        raise InputError("--nodes and --groups are two studies; give only one")
    return "node" if nodes else "group" if groups else "link"


def failures_of(scenario: Scenario, failing: Failing) -> list[Failure]:
    if failing == "group":
        groups = dict.fromkeys(group for link in scenario.live_links for group in link.groups)
        if not groups:
            cause = "no link that is up is in a group; give links `groups: [NAME]`"
            raise InputError(f"{printable(scenario.name)}: {cause}")
        return [Failure(group=group) for group in groups]
    if failing == "node":
        return [Failure(node=node) for node in scenario.node_names]
    return [Failure(link=(link.tail, link.head)) for link in scenario.live_links]


def run_whatif(
    scenario: Scenario,
    network: Network,
    path: Path | None,
    options: RunOptions,
    failing: Failing = "link",
    on_failure: Callable[[FailureResult, Result], None] | None = None,
    watch: Watch | None = None,
) -> WhatIf:
    """`network` is the intact scenario's. `watch` sees the intact run only."""
    failures, deadline = failures_of(scenario, failing), Deadline(options.timeout)
    options = dataclasses.replace(options, web=None)
    with signals_caught() as signalled:
        kind = _Branching if options.engine == "memory" else _Restarting
        intact: _Intact = kind(network, path or new_folder(network.name), options, watch)
        study = _study_of(intact.result, network, failing, len(failures))
        if study.status == "unfinished":
            with intact.folder.claimed():  # so that `dpda stop` reaches the study
                for failure in failures:
                    store(study, intact.folder)
                    if signalled.is_set() or deadline.passed or intact.folder.stop_request.exists():
                        break
                    with tempfile.TemporaryDirectory(prefix="dpda-") as scratch:
                        result = intact.after(failure.of(scenario), Path(scratch), deadline)
                    if result is None:
                        break
                    found = _failure_result(failure, intact.result, result)
                    ranked = sorted([*study.failures, found], key=_worst_first)
                    study = replace(study, failures=tuple(ranked))
                    if on_failure:
                        on_failure(found, result)
            done = len(study.failures) == study.planned
            study = replace(study, status="finished" if done else deadline.why_ended())
        conclude(study, intact.folder, options.report)
    return study


class _Intact(Protocol):
    """The intact network, solved."""

    folder: RunFolder
    result: Result

    def after(self, failed: Scenario, scratch: Path, deadline: Deadline) -> Result | None:
        """The nodes' answer to a change from the intact allocation, unless it was cut short."""


class _Branching:
    """In memory, every failure meets copies of the same intact nodes."""

    def __init__(
        self, network: Network, path: Path, options: RunOptions, watch: Watch | None
    ) -> None:
        self._network = network
        with fresh_folder(path, network.name) as self.folder:
            collector = Collector(network, self.folder, 0.0)
            self._engine = MemoryEngine(collector)
            supervise(collector, self._engine, options.timeout, watch)
            self.result = conclude_run(collector, options.report)

    def after(self, failed: Scenario, scratch: Path, deadline: Deadline) -> Result | None:
        collector = Collector(self._network, RunFolder(scratch), 0.0)
        collector.result = self.result
        engine = self._engine.branch(collector)
        collector.change(revised(self._network, failed))
        supervise(collector, engine, deadline.timeout())
        if collector.failure:
            raise RunError(collector.failure)
        return None if collector.result.status in CUT_SHORT else collector.result


class _Restarting:
    """Processes cannot be copied, and mending a link need not bring the intact allocation back.

    So each failure gets a new network, which first finds that allocation again.
    """

    def __init__(
        self, network: Network, path: Path, options: RunOptions, watch: Watch | None
    ) -> None:
        self._network, self._options = network, options
        self.folder, self.result = RunFolder(path), run_network(network, path, options, watch)

    def after(self, failed: Scenario, scratch: Path, deadline: Deadline) -> Result | None:
        options = dataclasses.replace(self._options, timeout=deadline.timeout(), report=False)
        results: list[Result] = []
        run_steps(self._network, iter([failed]), scratch, options, lambda _, r: results.append(r))
        return results[1] if len(results) > 1 else None


def _study_of(intact: Result, network: Network, failing: Failing, planned: int) -> WhatIf:
    status: StudyStatus = "no_allocation" if intact.utility is None else "unfinished"
    return WhatIf(
        name=network.name,
        status=CUT_SHORT.get(intact.status, status),
        method=network.settings.method,
        routing=network.settings.routing,
        unit=network.unit,
        planned=planned,
        failing=failing,
        intact_status=intact.status,
        utility=intact.utility,
        upper_bound=intact.upper_bound,
        failures=(),
    )


def _failure_result(failure: Failure, intact: Result, result: Result) -> FailureResult:
    # A result's total leaves out a flow whose utility is minus infinity, which would hide its loss.
    unbounded = any(
        flow.utility is None and intact.flows[name].utility is not None
        for name, flow in result.flows.items()
    )
    loss = None
    if intact.utility is not None and result.utility is not None and not unbounded:
        loss = intact.utility - result.utility
    return FailureResult(
        link=failure.link,
        node=failure.node,
        group=failure.group,
        status=result.status,
        utility=result.utility,
        upper_bound=result.upper_bound,
        loss=loss,
        stranded_flows=result.stranded_flows,
        changed=result.changed,
        rounds=result.rounds,
    )


def _worst_first(failure: FailureResult) -> tuple[float, bool, int, str]:
    loss = math.inf if failure.loss is None else failure.loss
    return -loss, failure.utility is not None, -len(failure.stranded_flows), failure.label
