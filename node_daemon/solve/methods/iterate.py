"""What a method must offer, and the point that it works on."""

from dataclasses import dataclass
from typing import NoReturn, Protocol

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import Floats
from node_daemon.solve.methods.scaling import Scaling


class StepError(ArithmeticError):
    """A node's local step has no answer."""


@dataclass(frozen=True)
class Iterate:
    """One node's part of a point of the relaxation. It is feasible only in the limit."""

    rates: Floats  # of the node's own flows
    arc_rates: Floats
    link_prices: Floats
    flow_prices: Floats  # for each row: what a unit of that flow pays from here on
    scaling: Scaling | None = None  # for a later solve to start with


class Iteration(Protocol):
    exchanges_per_round: int

    def run(self) -> Program[NoReturn]:
        """Iterate for as long as the caller keeps exchanging."""

    def current(self) -> Iterate: ...
