"""The flows that are open at a node: until when, and what each has been answered."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from node_daemon.model.plan import Flow, Plan
from node_daemon.model.reports import InForce, Report, Share
from node_daemon.model.rules.faults import Fault, quote, raise_any
from node_daemon.model.rules.matches import match_faults, tie_fault
from node_daemon.model.rules.values import parse_name
from node_daemon.process.applications.messages import MOST_FLOWS, Answer, BadRequest, State
from node_daemon.process.applications.requests import Prefixes, Request
from node_daemon.process.asking import Asking


@dataclass
class _Lease:
    request: Request
    ends: float
    answer: Answer


class Leases:
    """Applications know a flow as NAME. Everything else, here too, knows it as NODE/NAME."""

    def __init__(self, plan: Plan, asking: Asking) -> None:
        self.plan = plan
        self.revision = 0  # rises with every change, so a name that is used again never goes back
        self.deadline = math.inf  # no lease ends sooner
        self._asking = asking
        self._leases: dict[str, _Lease] = {}
        self._nodes: set[str] = set()
        self._prefixes: Prefixes = {}
        self._answered: dict[str, Flow] = {}  # by the node's last share
        self._in_force: dict[str, tuple[float, bool]] = {}  # the rate, and whether it is refused
        self._stranded: set[str] = set()

    # The applications' side.

    def put(self, name: str, request: Request, now: float) -> Answer:
        """Open, change or renew a flow. A ValueError says why not."""
        if not (request.destination or self._prefixes) and request.match:
            raise BadRequest(429, "this node has yet to learn the others' prefixes; try again")
        full, request = self._full(name), request.located(self._prefixes)
        lease, flow = self._leases.get(full), request.flow(full, self.plan)
        if lease is None:
            self._check_new(name)
        changed = flow != self._asking.opened.get(full)
        if changed:
            raise_any(request.faults(self.plan, self._nodes))
            raise_any(self._match_faults(flow, request.destination))
            if lease and flow.traffic_class != self._asking.opened[full].traffic_class:
                self._withdraw(full)  # its rate was for another route
            self._asking.open(flow)
            self._asking.pending.add(full)
        answer = lease.answer if lease else Answer(name, "pending", 0.0, 0)
        lease = self._leases[full] = _Lease(request, now + request.lease, answer)
        self.deadline = min(self.deadline, lease.ends)
        self._refresh(full)
        return lease.answer

    def get(self, name: str) -> Answer | None:
        lease = self._leases.get(self._full(name))
        return lease.answer if lease else None

    def all(self) -> list[Answer]:
        return [lease.answer for lease in self._leases.values()]

    def delete(self, name: str) -> None:
        del self._leases[self._full(name)]
        self._withdraw(self._full(name))
        self.revision += 1

    def _withdraw(self, full: str) -> None:
        self._asking.close(full)
        self._in_force.pop(full, None)

    def _check_new(self, name: str) -> None:
        if "/" in parse_name(name):
            raise ValueError(f"{quote(name)} holds a slash, which results put after the node")
        if len(self._leases) >= MOST_FLOWS:
            raise BadRequest(429, f"this node has its limit of {MOST_FLOWS:,} open flows")
        if any(flow.name == self._full(name) for flow in self.plan.flows):
            raise ValueError(f"the scenario has a flow named {quote(self._full(name))}")

    def _match_faults(self, flow: Flow, destination: str) -> Iterator[Fault]:
        if flow.match is None:
            return
        if self._prefixes:
            yield from match_faults(flow.match, self.plan.name, destination, self._prefixes)
        for other in self._asking.declared.values():
            if other.name != flow.name and _tie(flow, other):
                yield tie_fault(other.name)

    def _full(self, name: str) -> str:
        return f"{self.plan.name}/{name}"

    # The node's side.

    def expire(self, now: float) -> list[str]:
        """End the flows that were not renewed in time, and name them."""
        if now < self.deadline:
            return []
        names = [lease.answer.name for lease in self._leases.values() if lease.ends <= now]
        for name in names:
            self.delete(name)
        self.deadline = min((lease.ends for lease in self._leases.values()), default=math.inf)
        return names

    def learn(self, prefixes: Prefixes) -> None:
        """A node that is out of reach for a while is still a destination."""
        self._nodes.update(prefixes)
        present = {each for own in prefixes.values() for each in own}
        away = {n: own for n, own in self._prefixes.items() if present.isdisjoint(own)}
        self._prefixes = {**away, **prefixes}

    def replan(self, plan: Plan) -> None:
        """A default `max_rate` follows the links. The scenario wins a name, or a tie."""
        self.plan, taken = plan, {flow.name for flow in plan.flows}
        matched = [flow for flow in plan.flows if flow.match]
        for full, lease in list(self._leases.items()):
            if full in taken or any(_tie(self._asking.opened[full], other) for other in matched):
                self.delete(lease.answer.name)
            elif (flow := lease.request.flow(full, plan)) != self._asking.opened[full]:
                self._asking.open(flow)

    def hear(self, report: Report) -> None:
        if isinstance(report, InForce):
            refused = set(report.refused)
            for full in report.rates.keys() & self._leases.keys():
                self._in_force[full] = report.rates[full], full in refused
                self._refresh(full)
        elif isinstance(report, Share):
            self._answered = {flow.name: flow for flow in report.asked}
            self._stranded = set(report.stranded)
            for full in self._leases:
                self._refresh(full)

    def _refresh(self, full: str) -> None:
        lease, flow, pending = self._leases[full], self._asking.opened[full], self._asking.pending
        if full not in self._in_force:
            pending.add(full)
        elif full in pending and self._answered.get(full) == flow:
            pending.remove(full)
        rate, refused = self._in_force.get(full, (0.0, False))
        state: State = "pending" if full in pending else "refused" if refused else "allocated"
        reason = None
        if state != "pending" and full in self._stranded:
            reason = f"no route leads to {quote(flow.destination)}"
        elif state == "refused":
            reason = f"its min_rate, {flow.min_rate:.12g}, cannot be met"
        old, port = lease.answer, self._asking.ports.get(full)
        if not old.revision or old != Answer(old.name, state, rate, old.revision, reason, port):
            self.revision += 1
            lease.answer = Answer(old.name, state, rate, self.revision, reason, port)


def _tie(one: Flow, other: Flow) -> bool:
    if one.destination != other.destination or not (one.match and other.match):
        return False
    return one.match.ties_with(other.match)
