"""A simulated network whose forwarding is checked each time that any node changes it."""

from collections import Counter
from graphlib import TopologicalSorter

from node_daemon.model.forwarding import Forwarding
from node_daemon.model.reports import Event, InForce, Share
from tests.networks import SLACK
from tests.simulation import Simulation


class CheckedSimulation(Simulation):
    """A failure has been *answered* in a component once all its nodes have reported the same
    allocation, each since it last saw a neighbour go, come or restart. From then until the next
    such event, what they have installed must have no loop, and fit the links between them.

    The one exception is while splits move, since two classes that swap links share one for a
    moment. Such an overload must be over before any node raises a rate or reports an allocation.
    So the rates fit under the whole of the old splits, and under the whole of the new.

    A guarantee that is in force there must hold until a link is written off or comes back, or its
    source forgets it by crashing. Like a kernel, a node that crashes keeps its forwarding.
    """

    def __init__(self, scenario, path, impairment):
        self.checks = 0
        self.overloads = []  # while splits moved: the time, and the worst share of a capacity
        self.answered = []  # components, each as its nodes' shares
        self._installed, self._announced, self._shares = {}, {}, {}
        self._flows = {}  # all that there have been
        self._guaranteed = {}  # the sources of the flows whose guarantees are in force
        super().__init__(scenario, path, impairment, packets=True)

    def crash(self, name):
        super().crash(name)
        self._forget(name)

    def start(self, name):
        self._forget(name)
        super().start(name)

    def _forget(self, name):
        self._disturb(name)
        self._announced.pop(name, None)
        self._guaranteed = {f: source for f, source in self._guaranteed.items() if source != name}

    def _disturb(self, name):
        self._shares[name] = {}
        self.answered = [component for component in self.answered if name not in component]

    def _drain(self, name):
        self._follow(name)
        super()._drain(name)

    def _report(self, name):
        self._follow(name)
        super()._report(name)

    def _deliver(self, message):
        super()._deliver(message)
        if message[0] in self._processes:
            self._follow(message[0])

    def _follow(self, name):
        node = self._processes[name].node
        if not (node.to_install or node.reports):
            return
        flows, reports = node.flows, [report for _, report in node.reports]
        self._flows |= flows
        events = [report for report in reports if isinstance(report, Event)]
        if events:
            self._disturb(name)
        if any(event.event != "restarted" for event in events):
            self._guaranteed.clear()
        self._guaranteed = {f: at for f, at in self._guaranteed.items() if at != name or f in flows}
        for forwarding in node.to_install:
            before = self._installed.get(name, Forwarding()).rates
            self._installed[name] = forwarding
            raised = any(rate > before.get(flow, 0) for flow, rate in forwarding.rates.items())
            self._check(name, may_be_moving=not raised)
        node.to_install.clear()
        for report in reports:
            if isinstance(report, InForce):
                self._announced[name] = self._announced.get(name, {}) | report.rates
            elif isinstance(report, Share):
                self._take_share(name, report)
        self._check_announced(name, flows)
        super()._report(name)

    def _take_share(self, name, share):
        key = share.outcome.session, share.outcome.serial
        self._shares[name][key] = share
        component = {node: shares[key] for node, shares in self._shares.items() if key in shares}
        if len(component) == share.outcome.members:
            apart = (other for other in self.answered if other.keys().isdisjoint(component))
            self.answered = [*apart, component]
        self._check(name, may_be_moving=False)

    def _check_announced(self, name, flows):
        """`InForce` must say what is installed, so that what holds of one holds of the other."""
        if name in self._announced:
            said = self._announced[name] = {
                flow: rate for flow, rate in self._announced[name].items() if flow in flows
            }
            installed = self._installed.get(name, Forwarding()).rates
            assert _sending(said) == _sending(installed), f"at {self.now}, {name} misreports"

    def _check(self, name, may_be_moving):
        rates = self._installed.get(name, Forwarding()).rates
        for flow in (flow for flow, source in self._guaranteed.items() if source == name):
            least = self._flows[flow].min_rate * (1 - SLACK)
            assert rates.get(flow, 0) >= least, f"at {self.now}, {flow} loses its guarantee"
        for component in self.answered:
            if name in component:
                share, link = self._fullest_link(component)
                self.checks += 1
                if share > 1 + SLACK:
                    assert may_be_moving, f"at {self.now}, {link} is loaded {share} times"
                    self.overloads.append((self.now, share))

    def _fullest_link(self, component):
        """Also asserts that there is no loop, and that guaranteed traffic arrives."""
        installed = {node: self._installed.get(node, Forwarding()) for node in component}
        for kind in {kind for forwarding in installed.values() for kind in forwarding.splits}:
            hops = {node: forwarding.splits.get(kind, ()) for node, forwarding in installed.items()}
            TopologicalSorter(hops).prepare()  # raises on a loop
        loads = Counter()

        def delivered(node, flow, rate):
            if node == flow.destination:
                return rate
            arrived = 0.0
            for hop, share in installed[node].splits.get(flow.traffic_class, {}).items():
                live = hop in component and hop not in component[node].lost
                assert live, f"at {self.now}, {flow.name} is sent from {node} over a lost link"
                loads[node, hop] += rate * share
                arrived += delivered(hop, flow, rate * share)
            return arrived

        for source, forwarding in installed.items():
            for name, rate in _sending(forwarding.rates).items():
                flow = self._flows[name]
                arrived = delivered(source, flow, rate)
                if flow.min_rate and rate >= flow.min_rate * (1 - SLACK):
                    self._guaranteed[name] = source
                    assert arrived >= flow.min_rate * (1 - 1e-6), f"at {self.now}, {name} is lost"
        links = self.collector.network.capacities
        return max(
            (
                (sum(loads[ends] for ends in link.directions) / link.capacity, link)
                for link in links
            ),
            key=lambda pair: pair[0],
        )


def _sending(rates):
    return {flow: rate for flow, rate in rates.items() if rate}
