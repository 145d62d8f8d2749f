"""Replaying a timed timeline on one running network."""

import contextlib
import dataclasses
import math
from collections.abc import Callable
from pathlib import Path

from msgspec.structs import replace

from coordinator.collecting.collector import Collector
from coordinator.storage.network import Network
from coordinator.storage.records import RunState
from coordinator.storage.result import Result
from dpda.errors import InputError
from dpda.report.upkeep import Watch
from dpda.running.addressing import carry_over, with_packets
from dpda.running.local import RunOptions, run_network
from dpda.running.plans import split
from dpda.scenario import Scenario
from dpda.scenario.faults import quote
from dpda.scenario.timeline import START, State
from dpda.studies.files import append_rates, conclude, store
from dpda.studies.records import RateInForce, Replay, StepResult, StudyStatus, TimedReplay
from dpda.studies.stepping import Deadline, hold_off_changes
from dpda.studies.timed.player import TimelinePlayer
from dpda.studies.timed.scoring import Answer, scored
from node_daemon.process.kernel.addressing import FLOW_PORTS

END = "end"  # what the settled result after the last step is called


def run_timed_replay(
    scenario: Scenario,
    network: Network,
    path: Path | None,
    options: RunOptions,
    on_result: Callable[[Replay, Result], None] | None = None,
    watch: Watch | None = None,
    on_progress: Callable[[int, float], None] | None = None,
) -> TimedReplay:
    """`network` is the scenario's start.

    `on_result` gets the record so far with the start's result, and with the settled one after the
    last step. `on_progress` gets the number of steps that have been made, and the seconds played.
    """
    scenario.check_method(network.settings.method)
    if options.engine == "lab":
        _check_wires(scenario, with_packets(network, options.rate_scale, options.split))
    with contextlib.ExitStack() as steering:
        recorder = _Recorder(scenario, network, options, steering, on_result)

        def attend(collector: Collector, state: RunState) -> None:
            if watch:
                watch(collector, state)
            if on_progress and recorder.replay.steps and recorder.replay.status == "unfinished":
                on_progress(recorder.player.made, recorder.player.elapsed)
            recorder.attend(collector, state)

        staying = dataclasses.replace(options, keep_running=True)
        run_network(network, path, staying, attend, prepare=recorder.prepare)
    return recorder.replay


def refuse_pause(pause: float | None) -> None:
    if pause:
        raise InputError("pause: the timeline's steps have times, and are made at those")


class _Recorder:
    player: TimelinePlayer

    def __init__(
        self,
        scenario: Scenario,
        network: Network,
        options: RunOptions,
        steering: contextlib.ExitStack,
        on_result: Callable[[Replay, Result], None] | None,
    ) -> None:
        self.replay = TimedReplay(
            name=network.name,
            method=network.settings.method,
            routing=network.settings.routing,
            unit=network.unit,
            planned=1 + len(scenario.timeline),
            steps=(),
        )
        self._steps, self._options = scenario.timeline, options
        self._steering, self._on_result = steering, on_result
        self._deadline = Deadline(options.timeout)
        self._written = 0  # of the player's happenings

    def prepare(self, collector: Collector) -> None:
        def begin(result: Result) -> None:
            self._add(START, collector, result)
            self.replay = scored(self.replay, self.player.at_start, (), 0.0)
            store(self.replay, collector.folder)
            self._tell(result)

        simulated = self._options.engine == "memory"
        collector.player = self.player = TimelinePlayer(collector, self._steps, simulated, begin)
        hold_off_changes(collector.folder, self._steering)

    def attend(self, collector: Collector, state: RunState) -> None:
        if self.replay.status != "unfinished":
            return
        result = collector.result
        if state.state == "idle" and result and self._has_played_all():
            self._add(END, collector, result)
            self._conclude(collector, "finished")
            self._tell(result)
            self._steering.close()
            collector.ended = not self._options.keep_running
        elif state.ended:
            why = "unfinished" if collector.failure else self._deadline.why_ended()
            self._conclude(collector, why)
        else:
            self._write_new_rates(collector)

    def _has_played_all(self) -> bool:
        return self.player.due == math.inf and self.player.made == len(self._steps)

    def _add(self, name: str, collector: Collector, result: Result) -> None:
        step = StepResult.of(name, len(collector.network.flows), result)
        self.replay = replace(self.replay, steps=(*self.replay.steps, step))

    def _tell(self, result: Result) -> None:
        if self._on_result:
            self._on_result(self.replay, result)

    def _write_new_rates(self, collector: Collector) -> None:
        """For whoever follows the file. The end writes it anew, in order of time."""
        new, self._written = self.player.later[self._written :], len(self.player.later)
        answers = (happening for happening in new if isinstance(happening, Answer))
        rates = [RateInForce(one.at, *pair) for one in answers for pair in one.rates.items()]
        append_rates(rates, collector.folder)

    def _conclude(self, collector: Collector, status: StudyStatus) -> None:
        player, collector.player = self.player, None
        if self.replay.steps:
            self.replay = scored(self.replay, player.at_start, player.later, player.elapsed)
        made = len(self.replay.steps[:1]) + player.made
        self.replay = replace(self.replay, status=status, made=made, setbacks=(*player.setbacks,))
        conclude(self.replay, collector.folder, self._options.report)


def _check_wires(scenario: Scenario, network: Network) -> None:
    """The lab has limits of its own, and a late step must not be the first to meet them.

    They are on the links' capacities and on the number of flows, so few steps can pass them.
    """
    state = State(scenario.links, scenario.flows, scenario.utilities)
    for index, step in enumerate(scenario.timeline):
        state.take(step)
        if step.links or len(state.flows) > len(FLOW_PORTS):
            try:
                carry_over(network, split(scenario.in_state(state), network.settings))
            except InputError as error:
                raise InputError(f"at step {quote(step.label(index))}: {error}") from None
