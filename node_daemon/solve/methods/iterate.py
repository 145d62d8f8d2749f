"""What a method must offer, and the point that it works on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NoReturn, Protocol

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import Floats
from node_daemon.model.reports import Iterates
from node_daemon.solve.methods.scaling import Scaling
from node_daemon.solve.problem import Problem

# Is shown the own flows' last rates and, if the method keeps it, their running average.
Trace = Callable[[Floats, Floats | None], None]


class StepError(ArithmeticError):
    """A node's local step has no answer."""


@dataclass(frozen=True)
class Iterate:
    """One node's part of a point of the relaxation. It is feasible only in the limit."""

    rates: Floats  # of the node's own flows
    arc_rates: Floats
    link_prices: Floats
    class_prices: Floats  # for each row: what a unit of that class pays from here on
    # How `fast` was stepping, for a later solve to start with.
    primal_weight: float = 1.0
    scaling: Scaling | None = None


class Iteration(Protocol):
    exchanges_per_round: ClassVar[int]

    @classmethod
    def begin(cls, problem: Problem, start: Iterate, trace: Trace) -> Program["Iteration"]:
        """Set up, with whatever exchanges that needs."""

    def run(self) -> Program[NoReturn]:
        """Iterate for as long as the caller keeps exchanging."""

    def current(self) -> Iterate: ...

    def report(self) -> Program[Iterates | None]:
        """Called beside each certificate. Gives the result's `iterates`, if the method has any."""
