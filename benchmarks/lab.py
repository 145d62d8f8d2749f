"""Real packets on abilene, at a tenth of its rates. It needs what the lab needs, and iperf3."""

import contextlib
import itertools
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

import dpda
from benchmarks.common import case, print_table
from coordinator.storage.folder import LOOK_EVERY, RunFolder, read_lines
from coordinator.storage.records import LogRecord
from dpda.running.steering import apply
from dpda.scenario import dump
from dpda.traffic.agent import Tally
from dpda.traffic.measurement import Measurement
from dpda.traffic.routers import Routers
from dpda.traffic.scoring import OVERLOAD, measure, settled, summarise
from dpda.traffic.sending import Sending
from node_daemon.process.carrying import CARRIER_LOST, INSTALLED

RATE_SCALE = 0.1
SECONDS = 10.0
CHANGE_SECONDS, CUT_SECONDS = 15.0, 40.0  # of traffic, within which the nodes must be done
FLOOD = 10
TCP_ALGORITHMS = "cubic", "bbr"
CONNECTIONS = 5  # in turn: under `hash`, each one's port decides its path
FIRST_CLIENT_PORT = 61000  # above those that Linux hands out


@contextlib.contextmanager
def lab(scenario: dpda.Scenario, *options: str, command: str = "run") -> Iterator[RunFolder]:
    with tempfile.TemporaryDirectory() as scratch:
        path, folder = Path(scratch, "scenario.yaml"), RunFolder(Path(scratch, "run"))
        path.write_text(dump(scenario))
        line = [sys.executable, "-m", "dpda", command, str(path), "--out", str(folder.path)]
        line += ["--engine", "lab", "--rate-scale", str(RATE_SCALE), *options]
        line += ["--keep-running"] * (command == "run")
        quiet = subprocess.DEVNULL
        with subprocess.Popen(line, stdout=quiet, stderr=subprocess.PIPE, text=True) as process:
            try:
                wait(lambda: folder.result.exists() or process.poll() is not None)
                if process.poll() is not None:
                    sys.exit(process.communicate()[1])
                yield folder
            finally:
                process.terminate()


def wait(condition: Callable[[], object]) -> None:
    while not condition():
        time.sleep(LOOK_EVERY)


def _output(routers: Routers, node: str, *program: str) -> str:
    command = routers.command(node, *program)
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def expired(routers: Routers) -> int:
    """The packets whose TTL has run out. Linux counts them among those with a bad header."""
    total = 0
    for node in routers.network.plans:
        names, counts = map(
            str.split, _output(routers, node, "cat", "/proc/net/snmp").split("\n")[:2]
        )
        total += int(counts[names.index("InHdrErrors")])
    return total


def _overloads(result: dpda.Result) -> dict[str, float]:
    return {name: OVERLOAD * rate for name, rate in result.rates.items()}


def worst_loss(found: Measurement, names: Mapping[str, float]) -> str:
    losses = [1 - found.flows[name].delivered / rate for name, rate in names.items() if rate]
    return f"{max(losses):.2%} (of {len(losses)} flows)"


def installing(logs: Iterable[LogRecord]) -> str:
    said = (record.message for record in logs if record.message.startswith(INSTALLED))
    each = [float(re.findall(r"[\d.]+", message)[0]) for message in said]
    return f"{statistics.median(each):.3f} s, {max(each):.3f} s"


def steady(folder: RunFolder) -> Iterator[tuple[str, str]]:
    routers, result = settled(folder)
    found = measure(routers, result, SECONDS)
    served = [flow for flow in found.flows.values() if flow.allocated]
    worst = max(abs(flow.delivered / flow.allocated - 1) for flow in served)
    got = sum(flow.got_allocation for flow in served)
    yield "flows within 2% of their rate", f"{got} of {len(served)}; the worst is {worst:.2%} off"
    for name, each in (
        ("with the allocation", found),
        ("unmanaged, UDP at top rates", measure(routers, result, SECONDS, "unmanaged_udp")),
        ("unmanaged, greedy TCP", measure(routers, result, SECONDS, "unmanaged_tcp")),
    ):
        assert each.utility is not None and result.utility
        behind = "" if each.kept_up else " (the senders fell behind)"
        share = f"{each.utility / result.utility:.1%} of the computed"
        yield f"utility {name}", f"{each.utility:.1f}, {share}{behind}"


def flood(folder: RunFolder) -> Iterator[tuple[str, str]]:
    routers, result = settled(folder)
    others = result.rates
    largest = max(others, key=others.__getitem__)
    offers = _overloads(result) | {largest: FLOOD * others.pop(largest)}
    with Sending(routers, offers, SECONDS) as sending:
        found = summarise(routers, result, "allocated", offers, SECONDS, sending.tallies())
    times = found.flows[largest].offered / found.flows[largest].allocated
    yield (
        f"the largest flow sends {times:.1f} times its rate: worst loss",
        worst_loss(found, others),
    )


def _busiest(scenario: dpda.Scenario, result: dpda.Result) -> int:
    busiest = max(result.links, key=lambda link: link.load)
    ends = [{link.tail, link.head} for link in scenario.links]
    return ends.index({busiest.tail, busiest.head})


@contextlib.contextmanager
def _under_load(
    routers: Routers, offers: Mapping[str, float], seconds: float, tallies: dict[str, Tally]
) -> Iterator[None]:
    with Sending(routers, offers, seconds) as sending:
        wait(lambda: time.time() > sending.window.opens + 1)
        yield
        if time.time() > sending.window.closes - 1:
            sys.exit("the change outlasted the traffic: this machine is too busy")
        tallies |= sending.tallies()


def change(folder: RunFolder, scenario: dpda.Scenario) -> Iterator[tuple[str, str]]:
    routers, before = settled(folder)
    offers, tallies = _overloads(before), dict[str, Tally]()
    fields = scenario.model_dump(by_alias=True, exclude_none=True)
    fields["links"][_busiest(scenario, before)]["capacity"] /= 2
    changed = dpda.Scenario.model_validate(fields)
    with _under_load(routers, offers, CHANGE_SECONDS, tallies):
        after = apply(changed, folder)
    found = summarise(routers, before, "allocated", offers, CHANGE_SECONDS, tallies)
    kept = {
        n: rate for n, rate in before.rates.items() if abs(after.rates[n] - rate) <= 1e-6 * rate
    }
    yield "`dpda apply` halves the busiest link: packets whose TTL expired", str(expired(routers))
    yield "… worst loss of a flow whose rate stays", worst_loss(found, kept)


def cut(folder: RunFolder, scenario: dpda.Scenario) -> Iterator[tuple[str, str]]:
    routers, before = settled(folder)
    link, tallies = scenario.links[_busiest(scenario, before)], dict[str, Tally]()
    # A flow that has no rate may be given one, so it sends too.
    offers = {
        f.name: OVERLOAD * before.rates[f.name] or scenario.max_rate(f) for f in scenario.flows
    }
    with _under_load(routers, offers, CUT_SECONDS, tallies):
        began = time.time()
        routers.set_link(link.tail, link.head, up=False)
        wait(lambda: folder.result.stat().st_mtime > began)
        _, after = settled(folder)
        ended = time.time()

    logs = [record for record in read_lines(folder.logs, LogRecord) if record.time > began]
    noticed = max(record.time for record in logs if record.message.startswith(CARRIER_LOST))
    installs = [record for record in logs if record.message.startswith(INSTALLED)]
    arrivals = {port: got for tally in tallies.values() for port, got in tally.received.items()}
    served = {name: routers.book.ports[name] for name, rate in after.rates.items() if rate}
    carrying = [arrivals[p] for p in served.values() if p in arrivals and arrivals[p].last > ended]
    resumed = [got.gap_ended - began for got in carrying if got.longest_gap > 0.2] or [0.0]
    yield (
        "the busiest link is cut: flows with a new rate that carry packets",
        f"{len(carrying)} of {len(served)}; {len(after.stranded_flows)} have no path",
    )
    yield "… noticed at both ends after", f"{noticed - began:.3f} s"
    yield "… first safe allocation: installing begins after", f"{installs[0].time - began:.2f} s"
    yield "… final allocation solved and in force after", f"{installs[-1].time - began:.2f} s"
    yield "… one node's installing: median, longest", installing(logs)
    yield (
        f"… the {len(resumed)} flows that paused carry packets again after: median, last",
        f"{statistics.median(resumed):.2f} s, {max(resumed):.2f} s",
    )
    yield "… packets whose TTL expired", str(expired(routers))


def one_connection(folder: RunFolder, rule: str) -> Iterator[tuple[str, ...]]:
    """On the flow that most needs to be split, alone and among all the others."""
    routers, result = settled(folder)
    ends = folder.read_state().flows
    spare = {(link.tail, link.head): link.capacity - link.load for link in result.links}

    def excess(name: str) -> float:
        """What would not fit, were the whole flow to take one of its main hops."""
        flow = result.flows[name]
        main = (hop for hop in flow.hops or () if 2 * hop.rate >= flow.rate)
        return max((flow.rate - h.rate - spare[h.tail, h.head] for h in main), default=0.0)

    name = max(result.flows, key=excess)
    flow, rate = ends[name], result.rates[name]
    client_ports = itertools.count(FIRST_CLIENT_PORT)

    def goodput(algorithm: str, offers: Mapping[str, float]) -> float:
        server = "iperf3", "--server", "--one-off", "--daemon", "--port", str(flow.port)
        _output(routers, flow.destination, *server)
        client = ["iperf3", "--json", "--client", routers.book.address(flow.destination)]
        client += ["--port", str(flow.port), "--cport", str(next(client_ports))]
        client += ["--time", f"{SECONDS:g}", "-C", algorithm]
        with Sending(routers, offers, 2 * SECONDS) as sending:
            wait(lambda: time.time() > sending.window.opens)
            report = json.loads(_output(routers, flow.source, *client))
        received = float(report["end"]["sum_received"]["bits_per_second"])
        return received / routers.book.bits_per_unit / rate

    for load, offers in (("idle", {}), ("full", _overloads(result) | {name: 0.0})):
        shares = []
        for algorithm in TCP_ALGORITHMS:
            found = [goodput(algorithm, offers) for _ in range(CONNECTIONS)]
            shares.append(f"{min(found):.1%} to {max(found):.1%}")
        yield rule, f"{name}, {excess(name) / rate:.0%} too much for its main path", load, *shares


def main() -> None:
    scenario = case("abilene")

    def rows() -> Iterator[tuple[str, str]]:
        with lab(scenario) as folder:
            yield from steady(folder)
            yield from flood(folder)
            yield from change(folder, scenario)
        with lab(scenario, "--routing", "adaptive") as folder:
            yield from cut(folder, scenario)

    def connections() -> Iterator[tuple[str, ...]]:
        for rule in ("packet", "hash"):
            with lab(scenario, "--split", rule) as folder:
                yield from one_connection(folder, rule)

    print_table(("measure", "found"), rows())
    goodputs = [f"goodput with {algorithm}, of the rate" for algorithm in TCP_ALGORITHMS]
    print_table(("`--split`", "flow", "the network is", *goodputs), connections())


if __name__ == "__main__":
    main()
