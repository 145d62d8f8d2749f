"""How often results are stored while flows come and go at the nodes.

The nodes may then settle many times a second, or never. Either way, results come at a steady pace.
"""

import math

SETTLED_EVERY = 0.5  # seconds
UNSETTLED_EVERY = 2.0  # and as long after the first change, since the nodes may yet settle
FLOWS_A_SECOND = 2_000  # a larger result takes longer to write, so it comes less often


class Churn:
    def __init__(self) -> None:
        self._asks: dict[str, int] = {}
        self._since: float | None = None
        self._stored_at, self._rest = -math.inf, 0.0

    @property
    def is_on(self) -> bool:
        """Some node's flows have changed since the last settled result, and the last new plans."""
        return self._since is not None

    def hear(self, node: str, asks: int, now: float) -> None:
        if asks != self._asks.get(node, 0) and self._since is None:
            self._since = now
        self._asks[node] = asks

    def end(self) -> None:
        self._since = None

    def allows(self, settled: bool, now: float) -> bool:
        if self._since is None:
            return True
        if settled:
            return now >= self._stored_at + max(SETTLED_EVERY, self._rest)
        return now >= max(self._since, self._stored_at) + max(UNSETTLED_EVERY, self._rest)

    def note_result(self, flows: int, now: float) -> None:
        self._stored_at, self._rest = now, flows / FLOWS_A_SECOND
