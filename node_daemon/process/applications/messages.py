"""What the socket answers with, and its limits."""

from typing import Literal

from msgspec import Struct

MOST_FLOWS = 1_000  # open at one node
MOST_BYTES = 64 * 1024  # of a request's body: the longest table fits
DEFAULT_LEASE = 60.0  # seconds

State = Literal["pending", "allocated", "refused"]


class Answer(Struct, frozen=True, omit_defaults=True):
    """Where an opened flow stands."""

    name: str
    state: State
    rate: float  # in force, in the scenario's unit
    revision: int  # rises whenever the rest changes
    reason: str | None = None  # why it can have no rate
    port: int | None = None  # that its packets go to, if nodes carry them and it has no match


class About(Struct, frozen=True):
    node: str
    unit: str
    most_flows: int = MOST_FLOWS
    most_bytes: int = MOST_BYTES
    version: int = 1


class BadRequest(Exception):
    def __init__(self, status: int, text: str) -> None:
        super().__init__(text)
        self.status = status
