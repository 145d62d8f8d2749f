"""A small network, and a running one as a user drives it: through the command line."""

import contextlib
import json
import signal
import subprocess

import psutil

from tests.conftest import eventually
from tests.coordinator.deploy.support import DPDA, environment, run

# Names that would do harm in a shell, or in a script for nft, tc or ip.
WEST = "west; flush ruleset"
NORTH = "$(touch pwned) `north`"
SOUTH = 'link delete shaper "south" }'
EAST = "-東 <b>#"
WIDE, LOCAL, BACK = "wide; delete table ip dpda", "local <i>'", "back"


def ladder(*rungs):
    return {"type": "ladder", "rates": rungs, "values": [10 + n for n in range(len(rungs))]}


def flow(name, source, destination, utility, **more):
    return {"name": name, "source": source, "destination": destination, "utility": utility, **more}


def link(tail, head, capacity, mode="duplex"):
    return {"from": tail, "to": head, "capacity": capacity, "mode": mode}


def diamond(north=3):
    """WIDE gets 4, as 3 by NORTH and 1 by SOUTH, and LOCAL 3. All four links are then full."""
    return {
        "name": "diamond",
        "links": [
            link(WEST, NORTH, north),
            link(NORTH, EAST, 3),
            link(WEST, SOUTH, 1),
            link(SOUTH, EAST, 4),
        ],
        "flows": [
            flow(WIDE, WEST, EAST, ladder(1, 2, 4)),
            flow(LOCAL, SOUTH, EAST, ladder(3, 9)),
            flow(BACK, EAST, NORTH, ladder(0.5)),
        ],
    }


DIAMOND_RATES = {WIDE: 4, LOCAL: 3, BACK: 0.5}


class Network:
    """A run that carries packets, in a lab or in containers."""

    def __init__(self, folder, dpda=DPDA):
        self.folder, self._dpda = folder, dpda

    def dpda(self, *arguments, check=True, **options):
        return run(*self._dpda, *arguments, check=check, env=environment(), **options)

    def start(self, *arguments, **options):
        """A dpda command in the background."""
        return subprocess.Popen(
            [*self._dpda, *map(str, arguments)],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env=environment(),
            **options,
        )

    def _read(self, name):
        path = self.folder / name
        return json.loads(path.read_bytes()) if path.exists() else {}

    @property
    def status(self):
        return self._read("status.json")

    @property
    def result(self):
        return self._read("result.json")

    @property
    def rates(self):
        return {name: each["rate"] for name, each in self.result["flows"].items()}

    def settle(self, condition=lambda result: True):
        eventually(lambda: self.status.get("state") == "idle" and condition(self.result))

    def apply(self, scenario):
        path = self.folder.with_suffix(".next.json")
        path.write_text(json.dumps(scenario))
        self.dpda("apply", path, "--run", self.folder)

    def link(self, one, other, state):
        self.dpda("link", self.folder, "--", one, other, state)

    def address(self, node):
        return self.status["nodes"][node]["address"]

    def at(self, node, *command, **options):
        return self.dpda("exec", self.folder, node, "--", *command, **options)

    def traffic(self, *options, seconds=3):
        done = self.dpda("traffic", self.folder, "--json", "--seconds", seconds, *options)
        return json.loads(done.stdout)

    def delivered(self, *options):
        return {name: each["delivered"] for name, each in self.traffic(*options)["flows"].items()}

    def carried(self):
        """The bytes that each link has carried, once nothing is on its way."""

        def at_rest():
            links = self.status["links"]
            return not any(each["carried"]["rate"] for each in links) and links

        since = self.status["updated"]
        eventually(lambda: self.status["updated"] > since + 2.5)  # a reading, and its report
        return {
            (each["from"], each["to"]): each["carried"]["bytes"] for each in eventually(at_rest)
        }

    def expired(self):
        """The packets whose TTL has run out, at all nodes together."""
        total = 0
        for node in self.status["nodes"]:
            names, values = self.at(node, "grep", "^Ip:", "/proc/net/snmp").stdout.splitlines()
            total += int(dict(zip(names.split(), values.split(), strict=True))["InHdrErrors"])
        return total

    def megabits(self, name, *options):
        """What iperf3 gets along a flow."""
        with self.iperf(name, *options) as transfer:
            pass
        return transfer.megabits

    @contextlib.contextmanager
    def iperf(self, name, *options, port=None):
        """Run iperf3 along a flow, or beside it on another `port`. It gives a `Transfer`."""
        ends = json.loads(self.dpda("status", self.folder, "--json").stdout)["flows"][name]
        source, destination, port = ends["source"], ends["destination"], port or ends["port"]
        self.at(destination, "iperf3", "--server", "--one-off", "--daemon", "--port", port)
        eventually(lambda: self.at(destination, "ss", "-Hltn", f"sport = {port}").stdout)
        client = "iperf3", "--json", "--client", self.address(destination), "--port", port
        with self.start("exec", self.folder, source, "--", *client, *options) as process:
            transfer = Transfer(process)
            yield transfer
            transfer.finish()


class Transfer:
    DATAGRAM = 972  # bytes, in an IP packet of 1,000

    @classmethod
    def udp(cls, megabits, seconds):
        """The options for this rate of IP packets."""
        payload = round(megabits * 1e3 * cls.DATAGRAM)
        return "--udp", "--length", cls.DATAGRAM, "--bitrate", payload, "--time", seconds

    def __init__(self, process):
        self.process = process

    def finish(self):
        printed, errors = self.process.communicate(timeout=90)
        assert self.process.returncode == 0, printed + errors
        report = json.loads(printed)
        assert "error" not in report, report["error"]
        self._received = report["end"]["sum_received"]
        is_udp = report["start"]["test_start"]["protocol"] == "UDP"
        self._overhead = 1000 / self.DATAGRAM if is_udp else 1500 / 1448

    @property
    def megabits(self):
        """Of IP packets, as the receiver timed them."""
        return self._received["bits_per_second"] * self._overhead / 1e6

    @property
    def lost(self):
        return self._received["lost_percent"] / 100


@contextlib.contextmanager
def lab(scenario, folder, *options, dpda=DPDA):
    folder.with_suffix(".json").write_text(json.dumps(scenario))
    network = Network(folder, dpda)
    command = "run", folder.with_suffix(".json"), "--engine", "lab", "--out", folder
    with network.start(*command, "--keep-running", *options, cwd=folder.parent) as process:
        network.process, network.scenario = process, scenario
        try:
            eventually(lambda: process.poll() is not None or network.status.get("state") == "idle")
            assert process.poll() is None, process.stderr.read()
            yield network
        finally:
            process.send_signal(signal.SIGTERM)
            _, errors = process.communicate(timeout=60)
        assert "Traceback" not in errors
    assert not list(folder.parent.rglob("pwned"))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
