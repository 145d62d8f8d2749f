"""What a bundle is to do on its machine, before any of it is done."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import msgspec

from coordinator.deploy.packets import checks, survey
from coordinator.deploy.packets.overlay import IpAddress, Overlay
from coordinator.deploy.packets.routes import Gate, wanted_routes, wanted_rules
from coordinator.deploy.packets.tunnels import look_up
from coordinator.deploy.packets.wiring import Describing, Wiring
from node_daemon.model.plan import Plan
from node_daemon.process.config import ConfigError, NodeConfig
from node_daemon.process.kernel.machine import Needs


@dataclass(frozen=True)
class Intent:
    overlay: Overlay
    plans: Mapping[str, Plan]  # of the machine's nodes
    numbers: Mapping[str, int]
    ends: Mapping[str, IpAddress]  # by host

    @classmethod
    def of(cls, overlay: Overlay, configs: Mapping[Path, NodeConfig]) -> "Intent":
        for path, config in configs.items():
            if not config.addressing or config.addressing.numbers.keys() != overlay.hosts.keys():
                raise ConfigError(f"{path}: belongs to another deployment than its bundle")
            numbers = config.addressing.numbers
        plans = {config.plan.name: config.plan for config in configs.values()}
        return cls(overlay, plans, numbers, look_up(overlay, overlay.hosts[min(plans)]))

    @property
    def gates(self) -> dict[str, Gate]:
        """The port is in their names, so that two deployments can share a machine."""
        port, numbers = self.overlay.port, self.numbers
        return {n: Gate(f"dpda{port}-{numbers[n]}", port << 16 | numbers[n]) for n in self.plans}

    def first_needs(self, node: str) -> Needs:
        neighbours = tuple(link.neighbour for link in self.plans[node].links)
        return Needs(node, neighbours, self.overlay.prefixes)

    def check(self, say: Callable[[str], None]) -> None:
        if obstacles := list(checks.obstacles(self.overlay, self.plans.values(), self.ends)):
            raise ConfigError("\n".join([*obstacles, "nothing was changed"]))
        version = max((address.version for address in self.ends.values()), default=4)
        checks.await_room(self.overlay.port, version, [g.device for g in self.gates.values()])
        for caution in checks.cautions(self.overlay):
            say(f"warning: {caution}")

    def describe(self, show: Callable[[str], None]) -> None:
        """The changes to the machine, as they stand when every node can be reached."""
        gates, hosts = self.gates, self.overlay.hosts
        show("# <NODE> is a new network namespace for that node")
        wiring = Wiring(self.overlay, self.numbers, gates, self.ends, Describing(show))
        nodes = {}
        for node, gate in gates.items():
            needs = self.first_needs(node)
            for neighbour in needs.neighbours:
                if neighbour not in gates:
                    show(f"# a tunnel to {hosts[neighbour]}, on UDP port {self.overlay.port}")
                wiring.join(node, [neighbour])
            nodes[gate] = msgspec.structs.replace(needs, in_reach=tuple(hosts))
        wiring.fit_mtus()
        whole = ", ".join(
            each for node, own in self.overlay.prefixes.items() if node not in gates for each in own
        )
        show(f"# while their nodes can be reached: {whole or 'no prefixes'}")
        for rule in wanted_rules(nodes):
            show(f"ip {rule.command(add=True)}")
        for route in wanted_routes(nodes, survey.survey()[0]):
            show(f"ip {route.command(add=True)}")
