"""A flow for each viewer. This is all that a server needs of dpda: copy it into your own."""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import dataclass, field

import dpda
from dpda.scenario.units import convert

LEASE = 15.0  # seconds for which the flows outlive a server that is killed
ANSWER_WAIT = 3.0  # seconds that a viewer who was turned away waits for a new answer
TIDY_EVERY = 0.2
ROUNDING = 1e-6


class NoRate(Exception):
    """Why a viewer cannot be served now."""


@dataclass
class Viewer:
    address: str
    flow: "dpda.HeldFlow | None" = None
    gone_at: float = 0.0  # when it will be taken to have left
    is_new: bool = True
    turned_away: bool = False
    lock: asyncio.Lock = field(default_factory=asyncio.Lock)  # held while its flow opens or ends


@dataclass
class Audience:
    socket: str
    rates: Sequence[int]  # of the rungs, in bit/s
    values: Sequence[float]
    headroom: float
    idle: float  # seconds of silence after which a viewer has left
    viewers: dict[str, Viewer] = field(default_factory=dict)

    async def admit(self, address: str, port: int) -> Viewer:
        """The viewer at `address`, with a flow for what our `port` sends it. Raises `NoRate`."""
        viewer = self.viewers.setdefault(address, Viewer(address))
        self.expect(viewer, self.idle)
        async with viewer.lock:
            flow = viewer.flow = viewer.flow or await self._open(address, port)
            if viewer.turned_away and flow.state == "pending":
                await asyncio.to_thread(flow.wait, ANSWER_WAIT)
            if self._rung(flow) is None and (viewer.turned_away or flow.state != "pending"):
                await self._turn_away(viewer)
                raise NoRate(flow.answer.reason or "the network has no room for the lowest rung")
            viewer.turned_away = False
        return viewer

    def next_rung(self, viewer: Viewer) -> int:
        """The rung in force. A viewer starts on the lowest, and so need not wait for an answer."""
        was_new, viewer.is_new = viewer.is_new, False
        return 0 if was_new or not viewer.flow else self._rung(viewer.flow) or 0

    def expect(self, viewer: Viewer, seconds: float) -> None:
        """Free the viewer's rate unless it is heard from within `seconds`."""
        viewer.gone_at = time.monotonic() + seconds

    async def keep_tidy(self) -> None:
        """End the flows of viewers who have left or have lost their rate, and at last all."""
        try:
            while True:
                await asyncio.sleep(TIDY_EVERY)
                for viewer in list(self.viewers.values()):
                    if not viewer.lock.locked():
                        await self._tidy(viewer)
        finally:
            await asyncio.gather(*map(_end_flow, self.viewers.values()))

    async def _tidy(self, viewer: Viewer) -> None:
        async with viewer.lock:
            if time.monotonic() > viewer.gone_at:
                await _end_flow(viewer)
                if time.monotonic() > viewer.gone_at:  # it may have come back meanwhile
                    del self.viewers[viewer.address]
            elif viewer.flow and viewer.flow.state != "pending" and self._rung(viewer.flow) is None:
                await self._turn_away(viewer)

    async def _open(self, address: str, port: int) -> "dpda.HeldFlow":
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

    def _rung(self, flow: "dpda.HeldFlow") -> int | None:
        """The highest that the flow's rate carries."""
        room = convert(flow.rate, flow.unit, "bit/s") / self.headroom * (1 + ROUNDING)
        return max((n for n, rate in enumerate(self.rates) if rate <= room), default=None)

    async def _turn_away(self, viewer: Viewer) -> None:
        # A flow at rate 0 passes no packet, so it must end before the viewer can be told.
        viewer.turned_away = True
        await _end_flow(viewer)


async def _end_flow(viewer: Viewer) -> None:
    flow, viewer.flow = viewer.flow, None
    if flow:
        await asyncio.to_thread(flow.close)
