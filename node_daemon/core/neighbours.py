"""Noticing silence: when each neighbour was last heard, and which are written off."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from node_daemon.model.plan import Plan

TIME_TO_CONNECT = 5.0  # seconds, before a new neighbour's silence begins to count


@dataclass
class Neighbour:
    name: str
    heard: float  # when it last sent anything
    in_touch: float  # when it last showed that it hears us too
    spoken_to: float = -math.inf
    incarnation: int | None = None
    lost: bool = False
    other_version: bool = False  # and that has been logged

    def greet(self, incarnation: int, now: float) -> Literal["back", "restarted"] | None:
        """Take a sign of life, and say what has become of the neighbour since the last."""
        was_lost, earlier = self.lost, self.incarnation
        self.in_touch, self.incarnation, self.lost = now, incarnation, False
        if was_lost:
            return "back"
        return None if earlier in (None, incarnation) else "restarted"


class Neighbours:
    def __init__(self, now: float) -> None:
        self.by_name: dict[str, Neighbour] = {}
        self.checked = now

    def __iter__(self) -> Iterator[Neighbour]:
        return iter(self.by_name.values())

    def follow(self, plan: Plan, now: float) -> None:
        self._settings, known = plan.settings, self.by_name
        names: Iterable[str] = (link.neighbour for link in plan.links)
        self.by_name = {
            name: known.get(name) or Neighbour(name, heard=now, in_touch=now + TIME_TO_CONNECT)
            for name in names
        }

    def fallen_silent(self, now: float, starting: bool) -> list[Neighbour]:
        """While the network is `starting`, one that has never been heard is given longer."""
        settings, pause = self._settings, now - self.checked
        if pause > 3 * settings.heartbeat:
            # We were paused or busy ourselves, and that is no silence of the neighbours'.
            for neighbour in self:
                neighbour.heard = min(neighbour.heard + pause, now)
                neighbour.in_touch = min(neighbour.in_touch + pause, now)
        self.checked = now

        def grace(neighbour: Neighbour) -> float:
            unheard = starting and neighbour.incarnation is None
            return settings.start_wait if unheard else settings.write_off

        return [one for one in self if not one.lost and now - one.in_touch > grace(one)]

    def is_inaudible(self, neighbour: Neighbour, now: float) -> bool:
        return neighbour.lost and now - neighbour.heard > self._settings.write_off / 2
