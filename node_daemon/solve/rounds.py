"""Counting rounds, up to `--max-rounds`."""

from dataclasses import dataclass
from typing import TypeVar

from node_daemon.agreement.lockstep import Program

T = TypeVar("T")


class OutOfRounds(Exception):
    """Raised at every node in the same exchange."""


@dataclass
class Rounds:
    limit: int
    spent: int = 0  # on the answer that the nodes are working on
    of_run: int = 0  # across faults and changes
    until_relaxed: int | None = None
    until_first_allocation: int | None = None

    def count(self, program: Program[T], exchanges_per_round: int = 1) -> Program[T]:
        """Run `program`, counting its exchanges as rounds, until it ends or they run out."""
        try:
            sending = next(program)
            while self.spent < self.limit:
                self.spent += 1
                self.of_run += 1
                sending = program.send((yield sending))
                for _ in range(1, exchanges_per_round):
                    sending = program.send((yield sending))
        except StopIteration as end:
            result: T = end.value
            return result
        raise OutOfRounds
