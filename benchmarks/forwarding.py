"""What two machines forward between their hosts, with dpda and without. It needs root and iperf3.

Without dpda, the machines route through a VXLAN tunnel of their own, with Linux's defaults. The
hosts and both machines are network namespaces, and share this machine's processors.
"""

import contextlib
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.common import print_table
from coordinator.engines.lab.namespaces import Entrances, Namespaces
from node_daemon.process.kernel.tools import Tools

SECONDS, REPEATS = 2, 3
FLOW_PORT, OTHER_PORT = 5001, 5002
DPDA = [sys.executable, "-m", "dpda"]
SIDES = {"west": 1, "east": 2}
LOADS = {
    "TCP": [],
    "TCP, from a host that sends single packets": [],
    "UDP, 1,400 bytes": ["--udp", "--bitrate", "0", "--length", "1372"],
}
SCENARIO = {
    "name": "forwarding",
    "unit": "Gbit/s",
    "nodes": {side: {"host": side, "prefixes": [f"10.{n}.0.0/24"]} for side, n in SIDES.items()},
    "links": [{"from": "west", "to": "east", "capacity": 100}],
    "flows": [
        {
            "name": "all",
            "source": "west",
            "destination": "east",
            "utility": {"type": "log"},
            "match": {"destination_port": FLOW_PORT},
        }
    ],
}


def _wire(places: Entrances) -> None:
    link = f"link add wan type veth peer name wan netns {places.path('east')}"
    Tools(places.command("west")).ip([link])
    for side, own in SIDES.items():
        far, host = 3 - own, f"{side} host"
        Tools(places.command(side)).ip(
            [
                f"link add lan up type veth peer name eth0 netns {places.path(host)}",
                f"address add 10.{own}.0.1/24 dev lan",
                f"address add 192.0.2.{own}/24 dev wan",
                "link set wan up",
                f"link add plain up type vxlan id 1 dstport 4789 remote 192.0.2.{far} dev wan",
                f"address add 10.0.0.{own}/24 dev plain",
                f"route add 10.{far}.0.0/24 via 10.0.0.{far}",
            ]
        )
        address, gateway = f"10.{own}.0.2/24", f"10.{own}.0.1"
        Tools(places.command(host)).ip(
            [
                f"address add {address} dev eth0",
                "link set eth0 up",
                f"route add default via {gateway}",
            ]
        )


@contextlib.contextmanager
def _carrying(places: Entrances, out: Path) -> Iterator[None]:
    quiet = subprocess.DEVNULL
    with contextlib.ExitStack() as cleanup:
        for side in SIDES:
            start = [*places.command(side), *DPDA, "deploy", "start", str(out / side)]
            bundle = cleanup.enter_context(subprocess.Popen(start, stdout=quiet, stderr=quiet))
            cleanup.callback(bundle.terminate)
        status = out / "west" / "runs" / "hosts" / "status.json"
        while not (
            all("proto 77" in Tools(places.command(side)).run("ip", "route") for side in SIDES)
            and status.exists()
            and json.loads(status.read_bytes())["state"] == "idle"
        ):
            if bundle.poll() is not None:
                sys.exit(f"{out}: a bundle has failed; its start.sh --dry-run may say why")
            time.sleep(0.2)
        yield


def _gigabits(places: Entrances, load: str, port: int) -> float:
    segments = 1 if "single" in load else 65535
    Tools(places.command("west host")).ip([f"link set eth0 gso_max_segs {segments}"])
    serve = "iperf3", "--server", "--one-off", "--forceflush", "--port", str(port)
    with subprocess.Popen([*places.command("east host"), *serve], stdout=subprocess.PIPE) as server:
        assert server.stdout
        server.stdout.readline()  # it listens
        send = "iperf3", "--json", "-c", "10.2.0.2", "--port", str(port), "--time", str(SECONDS)
        printed = subprocess.check_output([*places.command("west host"), *send, *LOADS[load]])
        server.communicate()
    return float(json.loads(printed)["end"]["sum_received"]["bits_per_second"]) / 1e9


def main() -> None:
    if os.geteuid():
        print("Skipped: this needs root.\n")
        return
    taken: dict[str, list[tuple[float, float, float]]] = {load: [] for load in LOADS}
    with contextlib.closing(Namespaces()) as namespaces, tempfile.TemporaryDirectory() as scratch:
        places = namespaces.provide(name for side in SIDES for name in (side, f"{side} host"))
        _wire(places)
        out, hosts = Path(scratch), ",".join(f"{side}=192.0.2.{n}" for side, n in SIDES.items())
        (out / "two.json").write_text(json.dumps(SCENARIO))
        deploy = "deploy", "hosts", "two.json", "--out", ".", "--packets", "--hosts", hosts
        subprocess.run([*DPDA, *deploy, "--web", "off"], cwd=out, check=True, capture_output=True)
        for _ in range(REPEATS):
            plain = {load: _gigabits(places, load, FLOW_PORT) for load in LOADS}
            with _carrying(places, out):
                for load in LOADS:
                    flow, other = (_gigabits(places, load, p) for p in (FLOW_PORT, OTHER_PORT))
                    taken[load].append((plain[load], flow, other))
    header = (
        "load",
        "plain Linux, Gbit/s",
        "a flow",
        "of plain (worst)",
        "other traffic",
        "of plain (worst)",
    )
    print_table(header, ([load, *_summary(rows)] for load, rows in taken.items()))


def _summary(rows: list[tuple[float, float, float]]) -> Iterator[str]:
    plain, *carried = zip(*rows, strict=True)
    yield f"{statistics.median(plain):.2f}"
    for rates in carried:
        ratios = [rate / rival for rate, rival in zip(rates, plain, strict=True)]
        yield f"{statistics.median(rates):.2f}"
        yield f"{statistics.median(ratios):.0%} ({min(ratios):.0%})"
