"""Keeping a machine's routes and rules in step with what its nodes can reach."""

import contextlib
from collections.abc import Mapping

from coordinator.deploy.packets.routes import MAIN, Gate, Route, Rule, wanted_routes, wanted_rules
from coordinator.deploy.packets.survey import survey
from node_daemon.process.kernel.machine import Needs
from node_daemon.process.kernel.tools import KernelError, Tools


class Diverting:
    def __init__(self) -> None:
        self._tools = Tools()
        self._routes: set[Route] = set()
        self._rules: list[Rule] = []

    def follow(self, nodes: Mapping[Gate, Needs]) -> None:
        """Also puts back a route that something else has removed."""
        around, present = survey()
        wanted, rules = wanted_routes(nodes, around), wanted_rules(nodes)
        held = {
            route
            for route in self._routes
            if route.table != MAIN or (route.destination, route.device) in present
        }
        with contextlib.suppress(KernelError):  # one may have gone meanwhile
            self._tools.ip([route.command(add=False) for route in held.difference(wanted)])
        for rule in [rule for rule in reversed(self._rules) if rule not in rules]:
            self._rules.remove(rule)
            self._tools.run("ip", *rule.command(add=False).split())
        for rule in [rule for rule in rules if rule not in self._rules]:
            self._tools.run("ip", *rule.command(add=True).split())
            self._rules.append(rule)
        self._routes = set(wanted)
        self._tools.ip([route.command(add=True) for route in wanted if route not in held])
