"""A node's leases and server, with the test in the place of the core."""

import json
from types import SimpleNamespace

from node_daemon.model.plan import Link, Plan
from node_daemon.model.reports import InForce, Outcome, Share
from node_daemon.process.applications.leases import Leases
from node_daemon.process.applications.routes import handle
from node_daemon.process.asking import Asking

PLAN = Plan("a", (Link("b", 10.0, 10.0), Link("c", 5.0, 5.0)))
PREFIXES = {"a": (), "b": ("10.2.0.0/16",), "c": ("10.2.3.0/24",)}
BODY = {"destination": "b", "utility": {"type": "ladder", "rates": [1, 3], "values": [2, 3]}}


class Bench:
    def __init__(self, plan=PLAN, prefixes=PREFIXES):
        self.asked = ()
        self.node = SimpleNamespace(plan=plan, ask=self._ask)
        self.asking = Asking(self.node)
        self.leases = Leases(plan, self.asking)
        self.leases.learn(prefixes)

    def _ask(self, flows, now):
        self.asked = tuple(flows)

    def put(self, name, now=0.0, **keys):
        """A `destination` of None is left out."""
        keys = BODY | keys
        if keys["destination"] is None:
            del keys["destination"]
        body = json.dumps(keys).encode()
        return handle(self.leases, "PUT", f"/flows/{name}".encode(), body, now)

    def take(self):
        """The flows that a pass would begin with."""
        self.asking.ask(0.0)
        return self.asked

    def answer(self, flows, rates, refused=(), stranded=()):
        """`rates` are those that have changed."""
        outcome = Outcome("s", 1, 1, None, True, 0.0, 0, None, None)
        self.leases.hear(InForce(rates, refused))
        self.leases.hear(Share(outcome, "", {}, {}, [], list(stranded), [], [], asked=flows))
