"""A result in words: one sentence, and whatever else the reader must know."""

from coordinator.result import Result
from dpda.report.formatting import figure
from dpda.scenario.faults import count, some

OPENINGS = {
    "converged": "Converged in {rounds}",
    "degraded": "Finished in {rounds} without part of the network",
    "round_limit": "Stopped at the limit of {rounds}",
    "time_limit": "Ran out of time after {rounds}",
    "interrupted": "Interrupted after {rounds}",
}


def sentence(result: Result | None, served: int) -> str:
    """`served` counts the flows that get a rate worth mentioning."""
    if result is None:
        return "No result has been stored."
    if result.status == "infeasible":
        return _refutation(result)
    opening = OPENINGS[result.status].format(rounds=count(result.rounds, "round"))
    if result.utility is None:
        return f"{opening}, before any feasible allocation was found."
    carries = f"{served:,} of {count(len(result.flows), 'flow')}"
    if served == len(result.flows):
        carries = "the one flow" if served == 1 else f"all {served:,} flows"
    return (
        f"{opening}, carrying {carries} for a utility of {figure(result.utility)}{_proof(result)}."
    )


def _proof(result: Result) -> str:
    if result.gap is None:
        return ", with no upper bound yet"
    if result.gap <= 0:
        return ", which no allocation can beat"
    # Rounded up: the claim is a guarantee.
    return f", within {-(-result.gap // 1e-4) / 100:g}% of the best possible"


def _refutation(result: Result) -> str:
    cause = result.infeasibility
    if not (cause and cause.flows and cause.links):
        return "Infeasible: the guarantees cannot all be met."
    links = [f"{link.tail} → {link.head}" for link in cause.links]
    return (
        f"Infeasible: the guarantees of {some(cause.flows)} need more than {some(links)} can carry."
    )


def caveats(result: Result | None) -> list[str]:
    if result is None:
        return []
    losses = {
        "Lost nodes": result.lost_nodes,
        "Lost links": [f"{a} – {b}" for a, b in result.lost_links],
        "Flows with no route": result.stranded_flows,
    }
    return [f"{what}: {some(names)}." for what, names in losses.items() if names]
