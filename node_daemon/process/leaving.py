"""When a node's process ends although the collector has not released it.

A node that is cut off when its run ends is never released. But the collector's silence alone is no
reason to leave: nodes finish without it, and keep their answer until it is back. So it takes the
collector's silence and one more sign:

- A neighbour says goodbye, because it was released or has given up.
- For a long time, every neighbour has been silent too.
- For a long time, a neighbour has been silent that fell silent when the collector did. This is how
  a group of nodes, which still hear each other, knows that it has been cut off.
"""

from collections.abc import Iterable

from node_daemon.core import wire
from node_daemon.model.plan import Settings

GOODBYE = wire.encode("goodbye")
COLLECTOR_WAIT = 3.0  # seconds of silence after which the collector counts as away
LONGEST_STEP = 2.0  # seconds; a longer gap is our own pause, and nobody else's silence


class Leaving:
    def __init__(self, settings: Settings, give_up_after: float | None, now: float) -> None:
        self.heard: set[str] = set()  # the neighbours that have spoken since the last `reason`
        self._settings, self._give_up_after = settings, give_up_after
        self._now, self._awake = now, 0.0  # the times below are in seconds awake
        self._collector_heard = settings.start_wait  # until then it may be yet to start
        self._neighbour_heard: dict[str, float] = {}
        self._goodbye: tuple[str, float] | None = None

    def expect(self, neighbours: Iterable[str]) -> None:
        known, unheard = self._neighbour_heard, self._awake + self._settings.start_wait
        self._neighbour_heard = {name: known.get(name, unheard) for name in neighbours}

    def hear_collector(self) -> None:
        # A goodbye from a node of an earlier run must not end this one.
        self._collector_heard, self._goodbye = self._awake, None

    def hear_goodbye(self, neighbour: str) -> None:
        self._goodbye = self._goodbye or (neighbour, self._awake)

    def reason(self, now: float) -> str | None:
        """Why the process should end, if it should. Call this at least once a second."""
        self._awake += min(now - self._now, LONGEST_STEP)
        self._now = now
        while self.heard:
            if (name := self.heard.pop()) in self._neighbour_heard:
                self._neighbour_heard[name] = self._awake
        if self._goodbye and self._awake - self._goodbye[1] > COLLECTOR_WAIT:
            return f"{self._goodbye[0]} has left the run, and the collector does not answer"
        if self._give_up_after and self._cut_off_since(self._awake - self._give_up_after):
            return f"cut off for {self._give_up_after:g} s, so the run is taken to be over"
        return None

    def _cut_off_since(self, moment: float) -> bool:
        if self._collector_heard > moment:
            return False
        silent = [heard for heard in self._neighbour_heard.values() if heard <= moment]
        return len(silent) == len(self._neighbour_heard) or any(
            abs(heard - self._collector_heard) <= self._settings.write_off for heard in silent
        )
