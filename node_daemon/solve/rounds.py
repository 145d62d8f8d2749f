"""Counting rounds, up to `--max-rounds`."""

from dataclasses import dataclass
from typing import TypeVar

from node_daemon.agreement.lockstep import Program

T = TypeVar("T")


class OutOfRounds(Exception):
    """Raised at every node in the same exchange."""


@dataclass
class Rounds:
    limit: int  # for one set of flows: a network that follows changes never runs out
    spent: int = 0  # since the last settled result
    began: int = 0  # of those, before the present flows were taken
    of_run: int = 0  # across faults and changes
    exchanges_each: int = 1  # more while a method that needs more is iterating
    until_relaxed: int | None = None
    until_first_allocation: int | None = None

    def reset(self) -> None:
        self.spent = self.began = 0
        self.until_relaxed = self.until_first_allocation = None

    def count(self, program: Program[T], limited: bool = True) -> Program[T]:
        """Run `program`, counting its exchanges as rounds, until it ends or they run out."""
        try:
            sending = next(program)
            while self.spent - self.began < self.limit or not limited:
                self.spent += 1
                self.of_run += 1
                for _ in range(self.exchanges_each):
                    sending = program.send((yield sending))
        except StopIteration as end:
            result: T = end.value
            return result
        raise OutOfRounds
