"""`dpda reference`: solve a scenario centrally, for comparison."""

import math
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from dpda.cli.files import load_start
from dpda.cli.options import Duration
from dpda.scenario.faults import count, some
from dpda.scenario.model import ROUTINGS

if TYPE_CHECKING:
    from dpda.reference import Solution

MOST_FLOWS_SHOWN = 20


@click.command("reference")
@click.argument("path", metavar="SCENARIO")
@click.option("--exact", is_flag=True, help="Solve the true problem, not its relaxation.")
@click.option("--routing", type=click.Choice(ROUTINGS), help="[default: the scenario's]")
@click.option(
    "--time-limit",
    type=Duration(),
    help="Stop after this long.  [default: 60 with --exact, else none]",
)
@click.option("--json", "as_json", is_flag=True, help="Print the whole solution as JSON.")
def command(
    path: str, exact: bool, routing: str | None, time_limit: float | None, as_json: bool
) -> None:
    """Solve a scenario centrally, for comparison."""
    scenario = load_start(path).with_routing(routing)
    # cvxpy takes a second to import, which `dpda --help` and a faulty scenario should not wait for.
    from dpda.reference.exact import TIME_LIMIT, solve_exact
    from dpda.reference.relaxation import solve_relaxation

    with _ended_by_ctrl_c():
        if exact:
            time_limit = time_limit or TIME_LIMIT
            click.echo(f"searching for up to {time_limit:g} s", err=True)
            solution = solve_exact(scenario, time_limit)
        else:
            solution = solve_relaxation(scenario, time_limit)
    click.echo(solution.to_json() if as_json else "\n".join(_summary(solution)))
    if solution.status != "converged":
        raise click.exceptions.Exit(3)


@contextmanager
def _ended_by_ctrl_c() -> Iterator[None]:
    """Python's own handler would not run until HiGHS had finished."""
    before = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _summary(solution: "Solution") -> Iterator[str]:
    yield f"{solution.name}: {solution.status}, {_meaning(solution)}"
    if solution.method == "relaxation":
        figures = [("relaxation", solution.utility, ".8g")]
    else:
        figures = [("utility", solution.utility, ".8g")]
        figures += [("upper bound", solution.upper_bound, ".8g"), ("gap", solution.gap, ".4%")]
    for label, figure, style in figures:
        if figure is not None:
            yield f"  {label:<13}{figure:{style}}"
    yield f"  {'seconds':<13}{solution.seconds:.2f}, with {solution.solver}"
    yield f"  {'routing':<13}{solution.routing}, so this holds {_scope(solution)}"
    if solution.status == "infeasible" and solution.routing != "adaptive":
        yield "  Other routes may carry the guarantees: try --routing adaptive."
    if solution.stranded_flows:
        yield f"  Flows with no route: {some(solution.stranded_flows)}."
    if unproved := solution.unproved_flows:
        yield f"  These flows' rates are not proved, and may be wrong: {some(unproved)}."
    if solution.sampled and solution.upper_bound is not None:
        yield "  Smooth curves were sampled from above, so the bound holds for the true curves."
    if solution.flows:
        yield ""
        yield from _flow_table(solution)


def _scope(solution: "Solution") -> str:
    return "over all routes" if solution.routing == "adaptive" else "for the given next hops"


def _meaning(solution: "Solution") -> str:
    exact = solution.method == "exact"
    if solution.status == "infeasible":
        return "the guarantees cannot all be met"
    if solution.status == "converged":
        return (
            "the total is within 0.001% of the optimum"
            if exact
            else "no allocation beats the relaxation"
        )
    if solution.utility is None:
        return f"stopped before it had {'an allocation' if exact else 'a value'}"
    if solution.unproved_flows and solution.status == "round_limit":
        return "the bound holds, but some rates are beyond the solver's precision"
    return "the allocation is not proved optimal" if exact else "the value may be too high"


def _flow_table(solution: "Solution") -> Iterator[str]:
    shown = list(solution.flows.items())[:MOST_FLOWS_SHOWN]
    width = max(len("flow"), *(len(name) for name, _ in shown))
    worth = "utility" if solution.method == "exact" else "relaxed utility"
    yield f"  {'flow':<{width}}  {solution.unit:>12}  {worth:>15}"
    for name, flow in shown:
        utility = -math.inf if flow.utility is None else flow.utility
        yield f"  {name:<{width}}  {flow.rate:>12.6g}  {utility:>15.6g}"
    if hidden := len(solution.flows) - len(shown):
        yield f"  and {count(hidden, 'other flow')}; --json lists them all"
