"""What a node tells the collector. Nothing here flows back into the optimisation."""

import time
from typing import Literal

import msgspec

from node_daemon.model.plan import Flow, Record

Level = Literal["debug", "info", "warning", "error"]
Stage = Literal["waiting", "setup", "relaxation", "recovery", "finished"]
Verdict = Literal["converged", "infeasible", "round_limit", "imprecise"]
RecoveryEnd = Literal["gap_closed", "search_exhausted", "budget_spent"]


class Log(Record, frozen=True, tag=True):
    level: Level
    message: str


class Event(Record, frozen=True, tag=True):
    """Something that happened to a neighbour."""

    event: Literal["restarted", "lost", "back"]
    neighbour: str


class Failure(Record, frozen=True, tag=True):
    """The node cannot go on, and a restart would not help."""

    message: str


class Quality(Record, frozen=True):
    utility: float
    violation: float


class Iterates(Record, frozen=True):
    last: Quality
    average: Quality


class Progress(Record, frozen=True, tag=True):
    """From the root of a tree, for its whole component."""

    stage: Stage
    upper_bound: float
    relaxed_utility: float
    utility: float
    iterates: Iterates | None


class Rates(Record, frozen=True, tag=True):
    last: dict[str, float]
    average: dict[str, float]


class InForce(Record, frozen=True, tag=True):
    """From a source: the flows that have just got their first answer, or another."""

    rates: dict[str, float]
    refused: tuple[str, ...] = ()  # those of them whose guarantees cannot be met; they have 0


class Outcome(Record, frozen=True):
    """Where a component stands. All its nodes report the same."""

    session: str
    serial: int  # counts the session's outcomes
    members: int
    verdict: Verdict | None  # None while the nodes are still working
    has_allocation: bool
    upper_bound: float
    rounds: int
    relaxation_rounds: int | None
    iterates: Iterates | None
    recovery_end: RecoveryEnd | None = None
    first_allocation_rounds: int | None = None


class Share(Record, frozen=True, tag=True):
    """One node's part of its component's best allocation."""

    outcome: Outcome
    plan: str  # the digest of the plan that it answers
    rates: dict[str, float]  # of the node's own flows
    splits: dict[str, dict[str, float]]  # class, next hop, share
    prices: list[tuple[str, str, float]]  # from, to, price
    stranded: list[str]  # own flows with no route left
    at_fault: list[str]  # own flows whose guarantees cannot be met
    lost: list[str]  # neighbours written off
    exchanges: int = 0
    seconds: float = 0.0
    bytes_sent: int = 0
    asked: tuple[Flow, ...] = ()  # the flows that it answers beside the plan's, or in their place
    refused: tuple[str, ...] = ()  # own flows left out, since their guarantees cannot be met
    imprecise: tuple[str, ...] = ()  # own flows whose rates the numbers could not show to be right


class Counters(Record, frozen=True):
    """The bytes of flows' packets that a node's kernel has seen, where it carries packets."""

    time: float
    offered: dict[str, int]  # by each of its own flows, under the flow's key: see `Addressing.key`
    delivered: dict[str, int]  # to its own programs, by port
    sent: dict[str, int]  # into each link's queue, by interface
    received: dict[str, int]  # by interface
    passed: dict[str, int] = msgspec.field(default_factory=dict)  # out of its shapers, by key


class Status(Record, frozen=True, tag=True):
    stage: Stage
    round: int
    plan: str
    finished: str | None  # the session whose last share is the node's current answer
    waiting_for: list[str]
    bytes_sent: int
    pid: int | None = None
    dropped: int = 0
    gone: bool = False  # the process is exiting
    socket: str | None = None  # at which applications open flows
    asks: int = 0  # how often its flows have changed without a new plan
    # Where it carries packets.
    counters: Counters | None = None
    addresses: int = 0  # how many nodes' addresses it has


Report = Log | Event | Failure | Progress | Rates | InForce | Share


class Stamped(Record, frozen=True):
    time: float
    round: int
    report: Report


def as_log(report: Report) -> Log | None:
    """How a report reads in the log, if it belongs there."""
    match report:
        case Log():
            return report
        case Failure(message):
            return Log("error", message)
        case Event("restarted", neighbour):
            return Log("warning", f"{neighbour} has restarted")
        case Event("lost", neighbour):
            return Log("warning", f"{neighbour} is silent, and is written off")
        case Event("back", neighbour):
            return Log("info", f"{neighbour} is back")
    return None


def log_line(when: float, node: str, level: str, round_: int, message: str) -> str:
    clock = time.strftime("%H:%M:%S", time.localtime(when)) + f"{when % 1:.3f}"[1:]
    return printable(f"{clock} {level:<7} {node} round {round_}: {message}")


def printable(text: str) -> str:
    """`text` with its control characters spelled out, so that it cannot drive a terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
