"""The process that `dpda traffic` runs at each node.

It reads a `Job` and answers with an empty line when it is ready. It then reads a `Window`, sends
until that closes, and answers with a `Tally`. It gives up if its standard input closes.
"""

import select
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import msgspec

from dpda.traffic.endpoints import SOURCE_PORTS, Arrivals, Job, Tcp, Udp
from node_daemon.model.reports import Counters
from node_daemon.process.kernel.counters import read_counters
from node_daemon.process.kernel.tools import Tools
from node_daemon.process.limits import allow_files

PAUSE = 0.008  # seconds between turns: waking for each packet would cost more than sending it
OVERRUN = 0.2  # seconds of sending after the window, so that its last moments are like the rest


class Window(msgspec.Struct, frozen=True):
    opens: float
    closes: float


class Tally(msgspec.Struct, frozen=True):
    sent: dict[int, int]  # bytes, by port
    received: dict[int, Arrivals]
    counters: list[Counters]  # the node's, as the window opened and closed


def main() -> None:
    job = msgspec.json.decode(sys.stdin.readline(), type=Job)
    allow_files(SOURCE_PORTS + len(job.streams) + len(job.ports), "the flows of this node")
    endpoints = Udp(job) if job.protocol == "udp" else Tcp(job)
    print(flush=True)
    window = msgspec.json.decode(sys.stdin.readline(), type=Window)
    endpoints.opens, endpoints.closes = window.opens, window.closes
    endpoints.start()
    with ThreadPoolExecutor() as pool:
        readings = []
        for moment in (window.opens, window.closes, window.closes + OVERRUN):
            while time.time() < moment:
                if select.select([sys.stdin], [], [], 0 if endpoints.work() else PAUSE)[0]:
                    return
            if moment <= window.closes:
                readings.append(pool.submit(read_counters, Tools()))
        tally = Tally(endpoints.sent, endpoints.received, [each.result() for each in readings])
    print(msgspec.json.encode(tally).decode(), flush=True)


if __name__ == "__main__":
    try:
        main()
    except (OSError, msgspec.DecodeError) as error:
        sys.exit(str(error))
