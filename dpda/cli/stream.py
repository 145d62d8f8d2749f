"""`dpda stream`."""

import asyncio
import logging
import socket
from pathlib import Path
from urllib.parse import quote as in_url

import click

from dpda.cli.options import Duration
from dpda.cli.video_options import values_option
from dpda.errors import RunError
from dpda.flows.client import NodeSocket
from dpda.scenario.faults import quote
from dpda.video import server
from dpda.video.renditions import Title
from dpda.video.viewers import Audience
from dpda.video.worth import rung_values
from node_daemon.model.rules.values import parse_headroom

HEADROOM = 1.08  # TCP and IP headers take 4%, and the rest lets a player's buffer grow
IDLE_SECONDS, IDLE_SEGMENTS = 10.0, 3


def _address(text: str) -> tuple[str, int]:
    host, colon, port = text.rpartition(":")
    if not (colon and port.isdecimal() and int(port) < 2**16):
        raise ValueError("expected HOST:PORT, as in 0.0.0.0:8080 or [::]:8080")
    return host.strip("[]"), int(port)


@click.command("stream")
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--socket", "node", required=True, metavar="PATH", help="That of this machine's node."
)
@click.option("--listen", required=True, type=_address, metavar="HOST:PORT", help="Where to serve.")
@values_option
@click.option(
    "--headroom",
    type=parse_headroom,
    default=str(HEADROOM),
    show_default=True,
    metavar="X",
    help="Ask for this many times each rung's BANDWIDTH.",
)
@click.option(
    "--idle",
    type=Duration(),
    help="Silence after which a viewer has left."
    f"  [default: {IDLE_SECONDS:g}, or {IDLE_SEGMENTS} segments if that is longer]",
)
def command(
    folder: Path,
    node: str,
    listen: tuple[str, int],
    values: tuple[float, ...] | None,
    headroom: float,
    idle: float | None,
) -> None:
    """Serve the HLS video in FOLDER, each viewer at the rung that the network gives it."""
    title = Title(folder)
    rates = [rendition.bandwidth for rendition in title.renditions]
    values = rung_values([rate / 1e6 for rate in rates], values or ())
    longest = max(title.renditions[0].durations)
    idle = idle or max(IDLE_SECONDS, IDLE_SEGMENTS * longest)
    audience = Audience(node, rates, values, headroom, longest, idle)
    for rendition in title.renditions:
        if (mean := rendition.mean_rate()) > rendition.bandwidth * headroom:
            click.echo(
                f"warning: {quote(rendition.variant.uri)} averages {mean:.0f} bit/s, so its viewers"
                f" will stall; raise its BANDWIDTH of {rendition.bandwidth}, or --headroom",
                err=True,
            )
    NodeSocket(node).about()  # fails now if the node is not there
    with _listener(*listen) as listener:
        host, port = listener.getsockname()[:2]
        path = in_url(bytes(title.master.relative_to(title.folder)))
        click.echo(f"Serving http://{f'[{host}]' if ':' in host else host}:{port}/{path}")
        for rate, value in zip(rates, values, strict=True):
            click.echo(f"  {rate / 1e6:g} Mbit/s, worth {value:g}")
        logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%X")
        server.log.setLevel(logging.INFO)
        asyncio.run(server.Server(title, audience, listener).run())


def _listener(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    both = family == socket.AF_INET6 and socket.has_dualstack_ipv6()
    try:
        return socket.create_server((host, port), family=family, dualstack_ipv6=both)
    except OSError as error:
        raise RunError(f"--listen: {error.strerror}") from None
