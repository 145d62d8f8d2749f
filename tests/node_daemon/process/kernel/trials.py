"""What `test_router` runs inside a namespace. Each trial prints what it finds, as JSON."""

import contextlib
import json
import socket
import sys
from dataclasses import replace
from pathlib import Path

from node_daemon.model.forwarding import Forwarding
from node_daemon.model.match import Match
from node_daemon.model.plan import Flow, Link, Plan
from node_daemon.model.utility import Log
from node_daemon.process.kernel import nftables
from node_daemon.process.kernel.addressing import FLOW_PORTS, Addressing, Label, address
from node_daemon.process.kernel.counters import read_counters
from node_daemon.process.kernel.own_flows import Asked
from node_daemon.process.kernel.router import Router
from node_daemon.process.kernel.tools import Tools
from node_daemon.process.kernel.wires import SYSCTLS, Wires, device, wire_ends

NUMBERS = {"s": 1, "a": 2, "b": 3, "d": 4}


def source_of(flows, given=()):
    """A router for node s, which has wires to a and b, and its first forwarding."""
    for name, value in SYSCTLS.items():
        Path("/proc/sys", *name.split(".")).write_text(str(value))
    plan = Plan("s", (Link("a", 1e3, 1e3), Link("b", 1e3, 1e3)), tuple(flows))
    labels = {name: Label(4, tag) for tag, name in enumerate(given, 3)}
    book = Addressing(NUMBERS, labels, {f.name: int(f.name) for f in flows}, 1e6)
    tools = Tools()
    tools.ip([f"link add {device(1, n)} type veth peer name far{n}" for n in (2, 3)])
    tools.ip([f"link set {name} up" for name in ("lo", "far2", "far3")])
    Wires(tools, 1).widen(wire_ends(plan, book))
    router = Router(plan, book)
    while router.check_carriers():
        pass
    splits = {name: {"a": 0.7, "b": 0.3} for name in ("d", *given)}
    rates = {flow.name: 0.0 for flow in flows} | {f.name: 0.1 for f in flows[:10] + flows[-10:]}
    forwarding = Forwarding(rates, splits, {"d": "a"})
    return router, forwarding, Asked({flow.name: flow for flow in flows})


def counted(*destinations):
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        for destination in destinations:
            sender.sendto(bytes(100), destination)
    counters = read_counters(Tools())
    return {"offered": counters.offered, "passed": counters.passed}


@contextlib.contextmanager
def lines_sent():
    """Every line of script that goes to `ip`, `tc` or nftables."""
    lines, run, library_run = [], Tools.run, nftables.Library.run
    Tools.run = lambda *given, script=(): lines.extend(script) or run(*given, script=script)
    nftables.Library.run = lambda self, script: lines.extend(script) or library_run(self, script)
    yield lines
    Tools.run, nftables.Library.run = run, library_run


def to_d(port, **more):
    return Flow(str(port), Log(), 1, destination="d", **more)


def one_flow():
    router, forwarding, asked = source_of([to_d(10_001)])
    router.install(forwarding, asked, set())
    return counted((address(4), 10_001))


def many_flows():
    router, forwarding, asked = source_of([to_d(port) for port in FLOW_PORTS])
    router.install(forwarding, asked, set())
    found = counted((address(4), FLOW_PORTS[0]), (address(4), FLOW_PORTS[-1]))
    lowered = replace(forwarding, rates=forwarding.rates | {"10005": 0.05})
    more = Asked(asked.flows | {"new": to_d("new")}, {"new": 61_000})
    changes = {
        "same": (forwarding, asked),
        "one rate": (lowered, asked),
        "one more flow": (lowered, more),
        "one split": (replace(lowered, splits={"d": {"a": 0.6123, "b": 0.3877}}), more),
    }
    found |= {"ports": len(asked.flows), "lines": {}}
    for name, change in changes.items():
        with lines_sent() as lines:
            router.install(*change, set())
        found["lines"][name] = len(lines)
    return found


def many_of_the_rest():
    def host(port):
        return f"10.{port // 256}.{port % 256}.1"

    ports, given = range(10_001, 14_001), [f"class {n}" for n in range(1000)]
    flows = [
        to_d(
            port,
            given_class=given[port % len(given)],
            match=Match(destination=f"{host(port)}/32", destination_port=(1, 2000 + port % 500)),
        )
        for port in ports
    ]
    router, forwarding, asked = source_of(flows, given)
    prefixes = {"d": tuple(f"{host(port)}/32" for port in ports)}
    router.install(replace(forwarding, prefixes=prefixes), asked, set())
    return counted((host(ports[0]), 2000), (host(ports[-1]), 2000), (host(ports[1]), 3000))


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]]()))
