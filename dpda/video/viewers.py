"""A flow for each viewer. This is all that a server needs of dpda: copy it into your own."""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import dataclass, field

import dpda
from dpda.scenario.units import convert

LEASE = 15.0  # seconds for which the flows outlive a server that is killed
HEAD_START = 3  # segments, which a player wants before it shows the first
LOOK_EVERY = 0.1  # seconds
ROUNDING = 1e-6


class NoRate(Exception):
    """Why a viewer cannot be served now."""


@dataclass
class Viewer:
    address: str
    flow: dpda.HeldFlow | None = None
    segments: int = 0  # that it has been given
    turned_away: bool = False  # then it needs a rate before it is served again
    gone_at: float = 0.0  # when it will be taken to have left
    lock: asyncio.Lock = field(default_factory=asyncio.Lock)  # held while its flow opens or ends


@dataclass
class Audience:
    socket: str
    rates: Sequence[int]  # of the rungs, in bit/s
    values: Sequence[float]
    headroom: float
    segment_seconds: float
    idle: float  # seconds of silence after which a viewer has left
    viewers: dict[str, Viewer] = field(default_factory=dict)

    async def admit(self, address: str, port: int) -> Viewer:
        """The viewer at `address`, with a flow for what our `port` sends it. Raises `NoRate`."""
        viewer = self.viewers.setdefault(address, Viewer(address))
        self.expect(viewer, self.idle)
        async with viewer.lock:
            flow = viewer.flow = viewer.flow or await self._open(address, port)
            if viewer.turned_away or viewer.segments >= HEAD_START:
                await self._wait_for_answer(flow)
            await self._turn_away_if_refused(viewer)
            viewer.turned_away &= self._rung(flow) is None
        if viewer.turned_away:
            raise NoRate(flow.answer.reason or "the network has no room for the lowest rung")
        return viewer

    def next_rung(self, viewer: Viewer) -> int:
        """The rung in force. The lowest serves for a quick start, and until there is an answer."""
        viewer.segments += 1
        return (self._rung(viewer.flow) or 0) if viewer.flow and viewer.segments > 1 else 0

    def expect(self, viewer: Viewer, seconds: float) -> None:
        """Free the viewer's rate unless it is heard from within `seconds`."""
        viewer.gone_at = time.monotonic() + seconds

    async def keep_tidy(self) -> None:
        """End the flows of viewers who have left or have lost their rate, and at last all."""
        try:
            while True:
                await asyncio.sleep(LOOK_EVERY)
                for viewer in list(self.viewers.values()):
                    if not viewer.lock.locked():
                        await self._tidy(viewer)
        finally:
            await asyncio.gather(*map(_end_flow, self.viewers.values()))

    async def _open(self, address: str, port: int) -> dpda.HeldFlow:
        rates = [f"{rate} bit/s" for rate in self.rates]
        try:
            return await asyncio.to_thread(
                dpda.open_flow,
                self.socket,
                name=f"{address} from port {port}",
                match={"protocol": "tcp", "source_port": port, "destination": address},
                utility={"type": "ladder", "rates": rates, "values": self.values},
                headroom=self.headroom,
                lease=LEASE,
            )
        except (dpda.InputError, dpda.RunError) as error:
            raise NoRate(str(error)) from None

    def _rung(self, flow: dpda.HeldFlow) -> int | None:
        """The highest that the flow's rate carries."""
        room = convert(flow.rate, flow.unit, "bit/s") / self.headroom * (1 + ROUNDING)
        return max((n for n, rate in enumerate(self.rates) if rate <= room), default=None)

    async def _wait_for_answer(self, flow: dpda.HeldFlow) -> None:
        """Not so long that a player stalls. Unchecked, it fills its buffer with the lowest rung."""
        deadline = time.monotonic() + self.segment_seconds / 2
        while flow.state == "pending" and not flow.rate and time.monotonic() < deadline:
            await asyncio.sleep(LOOK_EVERY)

    async def _turn_away_if_refused(self, viewer: Viewer) -> None:
        """A flow at rate 0 passes no packet, so it must end before the viewer can be told."""
        if viewer.flow and viewer.flow.state != "pending" and self._rung(viewer.flow) is None:
            viewer.turned_away = True
            await _end_flow(viewer)

    async def _tidy(self, viewer: Viewer) -> None:
        async with viewer.lock:
            await self._turn_away_if_refused(viewer)
            if time.monotonic() > viewer.gone_at:
                await _end_flow(viewer)
            if time.monotonic() > viewer.gone_at and not viewer.flow:  # and it has not come back
                del self.viewers[viewer.address]


async def _end_flow(viewer: Viewer) -> None:
    flow, viewer.flow = viewer.flow, None
    if flow:
        await asyncio.to_thread(flow.close)
