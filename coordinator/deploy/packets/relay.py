"""Passing the nodes' connections to the collector, which their namespaces have no route to.

It copies bytes that CURVE has already encrypted, and holds no key.
"""

import asyncio
import contextlib
import socket
import threading
from collections.abc import Callable, Sequence

CONNECT_WAIT, RETRY_AFTER = 5.0, 1.0  # seconds
CHUNK = 2**16  # bytes


class Relay:
    """It serves until the process ends."""

    def __init__(
        self, listeners: Sequence[socket.socket], collector: str, say: Callable[[str], None]
    ) -> None:
        self._collector, self._say = collector, say
        self._is_reached = True
        threading.Thread(target=asyncio.run, args=[self._serve(listeners)], daemon=True).start()

    async def _serve(self, listeners: Sequence[socket.socket]) -> None:
        servers = [await asyncio.start_server(self._pass_on, sock=each) for each in listeners]
        await asyncio.gather(*(server.serve_forever() for server in servers))

    async def _pass_on(
        self, from_node: asyncio.StreamReader, to_node: asyncio.StreamWriter
    ) -> None:
        host, _, port = self._collector.rpartition(":")
        try:
            dialling = asyncio.open_connection(host.strip("[]"), port)
            from_collector, to_collector = await asyncio.wait_for(dialling, CONNECT_WAIT)
        except OSError:
            if self._is_reached:
                self._say(f"waiting for the collector at {self._collector}")
            self._is_reached = False
            await asyncio.sleep(RETRY_AFTER)
            to_node.close()
        else:
            self._is_reached = True
            await asyncio.gather(_copy(from_node, to_collector), _copy(from_collector, to_node))


async def _copy(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    with contextlib.suppress(OSError), contextlib.closing(writer):
        while data := await reader.read(CHUNK):
            writer.write(data)
            await writer.drain()
