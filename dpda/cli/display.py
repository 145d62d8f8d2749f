"""What a run looks like in a terminal: its progress, and its result."""

import time
from types import TracebackType

from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner
from rich.table import Table

from coordinator.collecting.collector import Collector
from coordinator.storage.records import RunState
from coordinator.storage.result import Result
from dpda.cli.terminal import figure, plain, progress_line, table
from dpda.report.outcome import absolute_gap, remarks
from dpda.scenario.faults import some

ROWS = 12  # of a closing table; the rest is in result.json
LINE_EVERY = 5.0  # seconds between progress lines where there is no terminal to redraw


class Watcher:
    """Shows progress on standard error, and each result on standard output as it is stored."""

    def __init__(self, as_json: bool = False, animate: bool = True) -> None:
        self._as_json = as_json
        self._errors = Console(stderr=True, highlight=False, soft_wrap=True)
        self._spinner = Spinner("dots")
        self._live = None
        if animate and self._errors.is_terminal:
            self._live = Live(
                self._spinner, console=self._errors, transient=True, redirect_stdout=False
            )
        self._shown: Result | None = None
        self._line_at: float | None = None

    def __enter__(self) -> "Watcher":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self._live:
            self._live.stop()

    def say(self, message: str) -> None:
        self._errors.print(plain(message))

    def __call__(self, collector: Collector, state: RunState) -> None:
        if self._line_at is None:
            self._line_at = time.monotonic()
            self.say(f"run folder: {collector.folder.path}")
            if state.url:
                self.say(f"live page: {state.url}")
        is_news = state.ended or not collector.is_routine
        if collector.result and collector.result is not self._shown and is_news:
            self._shown = collector.result
            if self._live:
                self._live.stop()
            show_result(collector.result, self._as_json)
        elif self._live and not state.ended:
            self._spinner.update(text=plain(progress_line(state)))
            self._live.start()
        elif (
            state.state != "idle"
            and not state.churning
            and time.monotonic() - self._line_at >= LINE_EVERY
        ):
            self._line_at = time.monotonic()
            self.say(progress_line(state))


def show_result(result: Result, as_json: bool = False) -> None:
    if as_json:
        print(result.to_json(), end="", flush=True)
        return
    console = Console(highlight=False)
    if result.flows:
        console.print(_flow_table(result))
        if len(result.flows) > ROWS:
            console.print(f"and {len(result.flows) - ROWS} more flows, in result.json")
        console.print()
    if any(link.price for link in result.links):
        console.print(_link_table(result))
        console.print()
    for index, line in enumerate(outcome_lines(result)):
        style = "" if index else "bold green" if exit_status(result) == 0 else "bold yellow"
        console.print(plain(line, style), soft_wrap=True)


def _flow_table(result: Result) -> Table:
    rows = [
        (name, *map(figure, (flow.rate, flow.utility, flow.path_length, flow.shortest_length)))
        for name, flow in list(result.flows.items())[:ROWS]
    ]
    return table(["flow"], [f"rate ({result.unit})", "utility", "path length", "shortest"], rows)


def _link_table(result: Result) -> Table:
    dearest = sorted(result.links, key=lambda link: -link.price * link.capacity)[:ROWS]
    rows = [
        (
            f"{link.tail} {'<->' if link.shared else '->'} {link.head}",
            figure(link.load),
            figure(link.capacity),
            f"{link.price:.3g}",
        )
        for link in dearest
        if link.price
    ]
    return table(["bottleneck"], ["load", "capacity", "price"], rows)


def outcome_lines(result: Result) -> list[str]:
    effort = f"{result.rounds} rounds, {result.seconds:.1f} s"
    if result.simulated_seconds:
        effort += f"; the network would take {result.simulated_seconds:.1f} s"
    lines = [f"{result.name}: {result.status} ({result.method}, {effort})"]
    if result.infeasibility:
        links = [f"{link.tail} -> {link.head}" for link in result.infeasibility.links]
        lines.append(f"The guarantees of {some(result.infeasibility.flows)} exceed {some(links)}.")
    elif result.utility is None:
        lines.append("No feasible allocation was found before the run ended.")
    elif result.gap is None:
        lines.append(f"Utility {figure(result.utility)}, with no upper bound yet.")
    else:
        gap = f"{result.gap:.2%}" if (lack := absolute_gap(result)) is None else f"{lack:.2g}"
        lines.append(
            f"Utility {figure(result.utility)}; no allocation beats "
            f"{figure(result.upper_bound)} (gap {gap})."
        )
    lines += remarks(result)
    losses = {
        "Lost nodes": result.lost_nodes,
        "Lost links": [f"{a} - {b}" for a, b in result.lost_links],
        "Flows with no route": result.stranded_flows,
        "Refused flows": result.refused_flows,
    }
    return lines + [f"{what}: {some(names)}." for what, names in losses.items() if names]


def exit_status(result: Result) -> int:
    whole = not (result.lost_nodes or result.lost_links)
    return 0 if result.status == "converged" or (result.status == "unsettled" and whole) else 3
