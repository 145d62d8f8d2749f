"""Real packets on abilene while demand changes. It needs what `lab` needs."""

import json
import random
import subprocess
import time

import dpda
from benchmarks.common import case, print_table
from benchmarks.lab import expired, installing, lab, wait, worst_loss
from coordinator.storage.folder import RunFolder, read_lines
from coordinator.storage.records import LogRecord
from dpda.studies.records import TimedReplay
from dpda.traffic.routers import Routers
from dpda.traffic.scoring import OVERLOAD, summarise
from dpda.traffic.sending import Sending
from node_daemon.model.plan import RoutingRule

PORTS = {"measured": 5201, "rival": 5202}
WEIGHT = 1000  # of those two, so that the network's other flows give way to them
SENDING, SILENT, TIMES = 10, 20, 2  # seconds, seconds, and how often
TICK = 0.25  # seconds between iperf3's reports
ENOUGH = 0.9  # of a rate, as goodput over the next second; headers take 3.5%

CHANGES, WARM_UP = 30, 10  # seconds
BOOST = 20  # times its weight, for one flow after another


def _with_two_downloads(scenario: dpda.Scenario) -> dpda.Scenario:
    """Between the ends of its longest flow. Each could use all that the source's links carry."""
    far = max(scenario.flows, key=lambda flow: len(scenario.next_hops(flow)))
    fields = scenario.model_dump(by_alias=True, exclude_none=True)
    both = {"source": far.source, "destination": far.destination, "utility": {"type": "log"}}
    downloads = [
        both | {"name": name, "weight": WEIGHT, "match": {"protocol": "tcp", "source_port": port}}
        for name, port in PORTS.items()
    ]
    downloads[0]["demand"] = "measured"
    return dpda.Scenario.model_validate(fields | {"flows": [*fields["flows"], *downloads]})


class Download:
    def __init__(self, folder: RunFolder, name: str, seconds: float) -> None:
        self._routers, flow = Routers(folder), folder.read_state().flows[name]
        port = "--port", str(PORTS[name])
        server = "iperf3", "--server", "--one-off", "--daemon", *port
        subprocess.run(self._routers.command(flow.source, *server), check=True)
        time.sleep(0.2)
        client = ["iperf3", "--json", "--reverse", "--interval", str(TICK), "--time", str(seconds)]
        client += ["--client", self._routers.book.address(flow.source), *port]
        command = self._routers.command(flow.destination, *client)
        self.began, self._process = time.time(), subprocess.Popen(command, stdout=subprocess.PIPE)

    def finish(self) -> None:
        ticks = [each["sum"] for each in json.loads(self._process.communicate()[0])["intervals"]]
        self._ticks = [(self.began + each["start"], each["bytes"]) for each in ticks]
        self.ended = self.began + ticks[-1]["end"]

    def reaches(self, rate: float, since: float) -> str:
        enough = ENOUGH * rate * self._routers.book.bits_per_unit / 8
        for place, (when, _) in enumerate(self._ticks):
            second = self._ticks[place : place + round(1 / TICK)]
            if when >= since and sum(count for _, count in second) >= enough:
                return f"{when - since:.1f} s"
        return "never"


def silence(scenario: dpda.Scenario, delay: str) -> tuple[str, ...]:
    with lab(_with_two_downloads(scenario), "--delay", delay) as folder:
        rival = Download(folder, "rival", SILENT + TIMES * (SENDING + SILENT))
        time.sleep(SILENT - 2)
        returned, started = [], []
        for _ in range(TIMES):
            measured = Download(folder, "measured", SENDING)
            measured.finish()
            # The two are alike, so its share is half of what they have together.
            rates = dpda.Result.load(folder.result).rates
            started.append((measured, (rates["measured"] + rates["rival"]) / 2))
            time.sleep(SILENT - 1)
            returned.append((measured.ended, dpda.Result.load(folder.result).rates["rival"]))
        rival.finish()
    return (
        delay,
        ", ".join(
            f"{share:.3g} and {alone:.3g}"
            for (_, share), (_, alone) in zip(started, returned, strict=True)
        ),
        ", ".join(rival.reaches(alone, silent) for silent, alone in returned),
        ", ".join(each.reaches(share, each.began) for each, share in started),
    )


def every_second(scenario: dpda.Scenario, routing: RoutingRule) -> tuple[str, ...]:
    """Each second, a flow that is short of its top rate gains weight, and the last loses it."""
    rates = dpda.solve(scenario, engine="memory", routing=routing).rates
    short = [flow for flow in scenario.flows if rates[flow.name] < scenario.max_rate(flow) / 2]
    turns = random.Random(0).sample(short, 10) * CHANGES
    steps = [
        {
            "at": at,
            "flows": {old.name: {"weight": old.weight}, new.name: {"weight": BOOST * new.weight}},
        }
        for at, old, new in zip(range(1, CHANGES + 3 * WARM_UP), turns, turns[1:], strict=False)
    ]
    fields = scenario.model_dump(by_alias=True, exclude_none=True)
    timed = dpda.Scenario.model_validate(fields | {"timeline": steps})
    offers = {name: OVERLOAD * rate for name, rate in rates.items()}
    offers |= {flow.name: scenario.max_rate(flow) for flow in turns}
    with lab(timed, "--routing", routing, command="replay") as folder:
        began, routers, start = time.time(), Routers(folder), dpda.Result.load(folder.result)
        with Sending(routers, offers, CHANGES) as sending:
            found = summarise(routers, start, "allocated", offers, CHANGES, sending.tallies())
        opened, closed = sending.window.opens - began, sending.window.closes - began
        wait(lambda: time.time() > sending.window.closes + 3)
        replay, lost = dpda.Replay.load(folder.path), expired(routers)
        assert isinstance(replay, TimedReplay)
        lines = replay.rates
        installs = installing(read_lines(folder.logs, LogRecord))
    # The replay's clock and ours differ a little.
    moved = {line.flow for line in lines if opened - 2 <= line.at <= closed + 2}
    before = {line.flow: line.rate for line in lines if line.at < opened - 2}
    stayed = {n: rate for n, rate in before.items() if n not in moved and rate <= offers[n]}
    seconds = {int(line.at - opened) for line in lines if opened <= line.at < closed}
    behind = "" if found.kept_up else " (the senders fell behind)"
    return (
        routing,
        f"{len(seconds)} of {CHANGES}",
        str(lost),
        worst_loss(found, stayed) + behind,
        installs,
    )


def main() -> None:
    scenario = case("abilene")
    print_table(
        (
            "delay of control messages",
            "share, and the rival's rate alone",
            "the rival has that after",
            "it has its share after",
        ),
        (silence(scenario, delay) for delay in ("0", "20ms")),
    )
    print_table(
        (
            "routing",
            "seconds with a new allocation",
            "TTL expired",
            "worst loss of a flow whose rate stays",
            "installing: median, longest",
        ),
        (every_second(scenario, routing) for routing in ("downhill", "adaptive")),
    )


if __name__ == "__main__":
    main()
