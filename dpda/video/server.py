"""The web server. A player sees one rendition, and gets each segment from the rung in force."""

import asyncio
import logging
import signal
import socket
from pathlib import Path

from aiohttp import web

from dpda.video.renditions import Title
from dpda.video.viewers import Audience, NoRate, Viewer

log = logging.getLogger(__name__)

PIECE = 2**15  # bytes
AFTER_HANGING_UP = 2.0  # seconds: a player that has only skipped ahead asks again within this
RETRY_AFTER = 5
PERSONAL = {"Cache-Control": "no-store"}  # the same URL gives each viewer something else
PLAYLIST = "application/vnd.apple.mpegurl"
TYPES = {".ts": "video/mp2t", ".m4s": "video/mp4", ".mp4": "video/mp4", ".aac": "audio/aac"}


class Server:
    def __init__(self, title: Title, audience: Audience, listener: socket.socket) -> None:
        self._title, self._audience, self._listener = title, audience, listener

    async def run(self) -> None:
        """Until SIGINT or SIGTERM."""
        if hasattr(socket, "TCP_NOTSENT_LOWAT"):  # so that a piece written is a piece on its way
            self._listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, PIECE)
        application = web.Application()
        application.router.add_get("/{name:.*}", self._answer)
        runner = web.AppRunner(application, access_log=None, shutdown_timeout=0.1)
        await runner.setup()
        await web.SockSite(runner, self._listener).start()
        tidying, stop = asyncio.create_task(self._audience.keep_tidy()), asyncio.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
        await stop.wait()
        await runner.cleanup()
        tidying.cancel()
        await asyncio.wait([tidying])

    async def _answer(self, request: web.Request) -> web.StreamResponse:
        # An IPv6 socket gives an IPv4 viewer's address with a prefix that its packets lack.
        title, address = self._title, str(request.remote).removeprefix("::ffff:")
        if (path := title.file(request.match_info["name"])) is None:
            raise web.HTTPNotFound()
        if path.suffix.lower() != ".m3u8" and path not in title.places:
            return web.FileResponse(path)  # sound, subtitles, a page with a player
        try:
            viewer = await self._audience.admit(address, self._listener.getsockname()[1])
        except NoRate as reason:
            log.info("%s has no rate: %s", address, reason)
            headers = {"Retry-After": str(RETRY_AFTER), **PERSONAL}
            return web.Response(
                status=503, text=f"No rate for {address}: {reason}\n", headers=headers
            )
        if path not in title.places:
            body = title.offer.encode() if path == title.master else path.read_bytes()
            return web.Response(body=body, content_type=PLAYLIST, headers=PERSONAL)
        place, rendition = title.places[path], title.renditions[self._audience.next_rung(viewer)]
        log.info("%s gets segment %d at %g Mbit/s", address, place, rendition.bandwidth / 1e6)
        return await self._send(request, viewer, rendition.segments[place])

    async def _send(self, request: web.Request, viewer: Viewer, path: Path) -> web.StreamResponse:
        """Always whole, whatever `Range` asks: the rest of it might come from another rung."""
        response = web.StreamResponse(headers=PERSONAL)
        response.content_type = TYPES.get(path.suffix, "application/octet-stream")
        response.content_length = path.stat().st_size
        with path.open("rb") as file:
            try:
                await response.prepare(request)
                while request.method == "GET" and (piece := file.read(PIECE)):
                    await response.write(piece)
                    self._audience.expect(viewer, self._audience.idle)
            except ConnectionError:
                self._audience.expect(viewer, AFTER_HANGING_UP)
        return response
