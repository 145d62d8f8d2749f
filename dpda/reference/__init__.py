"""Central solves, to compare a distributed run with. No run uses them."""

from dpda.reference.exact import solve_exact
from dpda.reference.relaxation import solve_relaxation
from dpda.reference.solution import Solution

__all__ = ["Solution", "solve_exact", "solve_relaxation"]
