"""A result in words: one sentence, and whatever else the reader must know."""

from coordinator.storage.result import Changed, Result
from dpda.report.formatting import figure
from dpda.scenario.faults import count, some

OPENINGS = {
    "converged": "Converged in {rounds}",
    "degraded": "Finished in {rounds} without part of the network",
    "unsettled": "In force after {rounds}, while flows come and go",
    "imprecise": "Stopped after {rounds} without the precision that some flows need",
    "round_limit": "Stopped at the limit of {rounds}",
    "time_limit": "Ran out of time after {rounds}",
    "interrupted": "Interrupted after {rounds}",
}
RECOVERY_ENDS = {
    "gap_closed": "Recovery ended because the gap was closed.",
    "search_exhausted": "Recovery ended with its search exhausted, so more rounds would not help.",
    "budget_spent": "Recovery ended with its budget spent; a larger --recovery-rounds buys more.",
}
REPAIRED = (
    "Recovery ended with its search exhausted."
    " After a change it looks only for gains that are worth the --disturbance-price."
)


def sentence(result: Result | None, served: int) -> str:
    """`served` counts the flows that get a rate worth mentioning."""
    if result is None:
        return "No result has been stored."
    if result.status == "infeasible":
        return _refutation(result)
    opening = OPENINGS[result.status].format(rounds=count(result.rounds, "round"))
    if result.utility is None:
        return f"{opening}, before any feasible allocation was found."
    if not result.flows:
        return f"{opening}, with no flow to carry."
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
    if (shortfall := absolute_gap(result)) is not None:
        return f", within {1.05 * shortfall:.2g} of the best possible"
    # Rounded up: the claim is a guarantee.
    return f", within {-(-result.gap // 1e-4) / 100:g}% of the best possible"


def absolute_gap(result: Result) -> float | None:
    """The bound less the utility, where utilities so nearly cancel that a share says nothing."""
    if result.utility is None or result.upper_bound is None:
        return None
    paid = sum(link.price * link.load for link in result.links)
    cancel = max(abs(result.utility), abs(result.upper_bound)) < paid / 100
    return result.upper_bound - result.utility if cancel else None


def _refutation(result: Result) -> str:
    cause = result.infeasibility
    if not (cause and cause.flows and cause.links):
        return "Infeasible: the guarantees cannot all be met."
    links = [f"{link.tail} → {link.head}" for link in cause.links]
    return (
        f"Infeasible: the guarantees of {some(cause.flows)} need more than {some(links)} can carry."
    )


def remarks(result: Result) -> list[str]:
    """How to read the outcome, and what might improve it. The terminal prints these too."""
    said = []
    if result.status == "infeasible" or result.gap is not None:
        said.append(_scope_of_proof(result))
    if result.recovery_end:
        repaired = result.changed and result.recovery_end == "search_exhausted"
        said.append(REPAIRED if repaired else RECOVERY_ENDS[result.recovery_end])
    if result.imprecise_flows:
        said.append(
            f"The rates of {some(result.imprecise_flows)} fit, but could not be shown to be right."
            " Bring the weights, the utilities' values or the capacities nearer to each other."
        )
    if result.changed:
        said.append(_changes(result.changed))
    return said


def _scope_of_proof(result: Result) -> str:
    if result.routing == "adaptive":
        tables = result.forwarding.items()
        if tables and all(name == table.destination for name, table in tables):
            return "The proof holds over all routes."
        return "The proof holds over all routes, except that flows keep their own next_hops."
    rule = f" (routing: {result.routing})" if result.routing else ""
    scope = f"The proof holds for the given next hops{rule}."
    if result.status == "infeasible":
        return f"{scope} Other routes may carry the guarantees: try --routing adaptive."
    return scope


def _changes(changed: Changed) -> str:
    if not (changed.raised or changed.lowered):
        return "Since the previous result, no flow's rate changed by over 1%."
    cut_off = f", {changed.cut_off:,} of those to 0" if changed.cut_off else ""
    raised = count(changed.raised, "flow")
    return f"Since the previous result, {raised} rose and {changed.lowered:,} fell{cut_off}."


def caveats(result: Result | None) -> list[str]:
    if result is None:
        return []
    losses = {
        "Lost nodes": result.lost_nodes,
        "Lost links": [f"{a} – {b}" for a, b in result.lost_links],
        "Flows with no route": result.stranded_flows,
        "Refused flows": result.refused_flows,
    }
    return [f"{what}: {some(names)}." for what, names in losses.items() if names]
