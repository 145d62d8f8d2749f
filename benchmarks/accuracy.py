"""What exact rates cost in rounds, when all flows are strictly concave."""

from collections.abc import Sequence

import dpda
from benchmarks.common import case, on_every_core, print_table
from benchmarks.direct import solve

LINKS, CAPACITY = 5, 10.0
NETWORKS = ("line", "abilene", "geant")
KINDS = ((0.5, 1), (1, 1), (10, 1), (1, 1e6))  # α, and the weight of every seventh flow


def line() -> dpda.Scenario:
    """The first flow crosses all the links, and each link has one of its own."""
    hops = [(f"n{place}", f"n{place + 1}") for place in range(LINKS)]
    links = [{"from": a, "to": b, "capacity": CAPACITY} for a, b in hops]
    flows = [
        {"name": a + b, "source": a, "destination": b, "utility": {"type": "log"}}
        for a, b in [("n0", f"n{LINKS}"), *hops]
    ]
    return dpda.Scenario.model_validate({"name": "line", "links": links, "flows": flows})


def measure(network: str, alpha: float, weight: float) -> str:
    """The rounds until the gap was within `tol`, and until the end."""
    fields = (line() if network == "line" else case(network)).model_dump(by_alias=True)
    utility = {"type": "alpha_fair", "alpha": alpha}
    fields["flows"] = [
        {key: flow[key] for key in ("name", "source", "destination")}
        | {"utility": utility, "weight": 1 if place % 7 else weight}
        for place, flow in enumerate(fields["flows"])
    ]
    result = solve(dpda.Scenario.model_validate(fields)).result
    unfinished = "" if result.status == "converged" else f" ({result.status})"
    return f"{result.relaxation_rounds or 0:,}; {result.rounds:,}{unfinished}"


def row(network: str) -> Sequence[str]:
    return network, *(measure(network, *kind) for kind in KINDS)


def main() -> None:
    kinds = (f"α = {alpha}" + ", weights 1 and 10⁶" * (weight > 1) for alpha, weight in KINDS)
    print_table(["network", *kinds], on_every_core(row, NETWORKS))


if __name__ == "__main__":
    main()
