"""A trial under several regimes, each in a lab of its own with its servers and players."""

import contextlib
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import dpda
from benchmarks.lab import lab
from benchmarks.video import webserver
from benchmarks.video.media import MASTER, make_title
from benchmarks.video.players import Frame, play, player_environment
from benchmarks.video.scoring import Outcome, Viewing
from benchmarks.video.trials import Ladder, Trial, Viewer
from dpda.traffic.routers import Routers

DPDA = sys.executable, "-m", "dpda"
FIRST_PORT = 8080  # each ladder has a server of its own, and a folder named after its port
SAMPLE_EVERY = 0.5  # seconds
BEYOND = 60  # seconds of video past the end, so that no player fetches it all and leaves early


class Regime(NamedTuple):
    """With neither setting the server is `dpda stream`, and with one it is an ordinary one."""

    name: str
    headroom: float | None = None  # each viewer is a flow of the scenario
    congestion_control: str | None = None  # there are no flows


STREAM = Regime("dpda stream")
HEADROOM = Regime("headroom 1.35", headroom=1.35)
PLAIN = [Regime(f"plain TCP, {name.upper()}", congestion_control=name) for name in ("cubic", "bbr")]


def side_by_side(trial: Trial, regimes: Sequence[Regime]) -> list[Outcome]:
    with contextlib.ExitStack() as stack:
        media = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        for port, ladder in enumerate(trial.ladders, FIRST_PORT):
            make_title(media / str(port), ladder.rates, trial.seconds + BEYOND)
        environment = player_environment(media)
        # Entered before the labs, so that it waits for its players only once their labs have ended.
        pool = stack.enter_context(ThreadPoolExecutor(len(regimes) * len(trial.viewers)))
        labs = [stack.enter_context(_served(trial, regime, media)) for regime in regimes]
        arrivals = [(viewer.arrives, viewer) for viewer in trial.viewers]
        samples = range(
            round(trial.counts_from / SAMPLE_EVERY), round(trial.seconds / SAMPLE_EVERY)
        )
        began = time.monotonic()
        for at, viewer in sorted(
            [*arrivals, *((n * SAMPLE_EVERY, None) for n in samples)], key=lambda event: event[0]
        ):
            time.sleep(max(began + at - time.monotonic(), 0))
            for each in labs:
                if viewer:
                    each.start_player(viewer, pool, environment)
                else:
                    each.sample_allocation()
        return [each.outcome() for each in labs]


class _Lab:
    def __init__(self, trial: Trial, regime: Regime, routers: Routers) -> None:
        self._trial, self._regime, self._routers = trial, regime, routers
        self._hosts = {v: routers.command(v.node, host=v.address) for v in trial.viewers}
        self._players: dict[Viewer, Future[list[Frame]]] = {}
        self._utilities: list[float] = []

    def start_player(
        self, viewer: Viewer, pool: ThreadPoolExecutor, environment: dict[str, str]
    ) -> None:
        server = f"{self._routers.book.address(viewer.origin)}:{_port(self._trial, viewer.ladder)}"
        where = self._hosts[viewer], environment
        self._players[viewer] = pool.submit(play, f"http://{server}/{MASTER}", viewer.stays, *where)

    def sample_allocation(self) -> None:
        self._utilities.append(dpda.Result.load(self._routers.folder.path).utility or 0.0)

    def outcome(self) -> Outcome:
        viewings = [
            Viewing(viewer, player.result(), max(self._trial.counts_from - viewer.arrives, 0))
            for viewer, player in self._players.items()
        ]
        if not any(viewing.frames for viewing in viewings):
            sys.exit(f"error: under {self._regime.name}, no player showed a picture")
        allocated = statistics.fmean(self._utilities) or None
        return Outcome(self._regime.name, self._trial, viewings, allocated)


@contextlib.contextmanager
def _served(trial: Trial, regime: Regime, media: Path) -> Iterator[_Lab]:
    with contextlib.ExitStack() as stack:
        routers = Routers(stack.enter_context(lab(_scenario(trial, regime), "--rate-scale", "1")))
        status = subprocess.check_output([*DPDA, "status", routers.folder.path, "--json"])
        for origin, ladder in sorted({(viewer.origin, viewer.ladder) for viewer in trial.viewers}):
            port = _port(trial, ladder)
            folder = str(media / port)
            if regime == STREAM:
                socket = json.loads(status)["nodes"][origin]["socket"]
                values = ",".join(map(str, ladder.values))
                command = [*routers.python(origin, "dpda"), "stream", folder, "--socket", socket]
                command += ["--listen", f"0.0.0.0:{port}", "--values", values]
            else:
                command = [*routers.python(origin, webserver.__name__), folder, port]
                command += filter(None, [regime.congestion_control])
            stack.enter_context(_server(command, routers))
        yield _Lab(trial, regime, routers)


def _port(trial: Trial, ladder: Ladder) -> str:
    return str(FIRST_PORT + trial.ladders.index(ladder))


def _scenario(trial: Trial, regime: Regime) -> dpda.Scenario:
    flows = [
        {
            "name": viewer.address,
            "source": viewer.origin,
            "destination": viewer.node,
            "utility": {"type": "ladder", **viewer.ladder._asdict()},
            "match": {"destination": viewer.address},
            "headroom": regime.headroom,
        }
        for viewer in trial.viewers
        if regime.headroom
    ]
    nodes = {node: {"prefixes": [prefix]} for node, prefix in trial.prefixes.items()}
    return dpda.Scenario.model_validate({"nodes": nodes, "links": trial.links, "flows": flows})


@contextlib.contextmanager
def _server(command: list[str], routers: Routers) -> Iterator[None]:
    """It prints a line once it listens."""
    with (
        tempfile.TemporaryFile("w+") as log,
        subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=log, env=routers.environment
        ) as server,
    ):
        try:
            if not (server.stdout and server.stdout.readline()):
                log.seek(0)
                sys.exit(f"error: a server did not start:\n{log.read()}")
            yield
        finally:
            server.terminate()
