"""The nodes' sessions, handed each other's payloads directly.

With no frames, clock or faults this is quicker than the memory engine, and ends with the same rates
in the same rounds.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import dpda
from coordinator.collecting.assembly import assemble
from coordinator.collecting.shares import Shares
from dpda.running.plans import settings_for, split
from node_daemon.agreement.lockstep import QUIET, Program
from node_daemon.model.plan import Plan
from node_daemon.model.reports import Report, Share
from node_daemon.solve.flow_set import FlowSet
from node_daemon.solve.installation import Installer
from node_daemon.solve.memory import Memory
from node_daemon.solve.rounds import Rounds
from node_daemon.solve.session import Session


@dataclass(frozen=True)
class Solved:
    result: dpda.Result
    memories: Mapping[str, Memory]


def solve(
    scenario: dpda.Scenario,
    before: Solved | None = None,
    in_force: Callable[[int, Mapping[str, float]], None] | None = None,
) -> Solved:
    """From cold, or as a change to the network `before`, which stays as it is.

    `in_force` gets the round and the rates whenever the last node has put an allocation in force.
    """
    network, shares = split(scenario, settings_for(scenario), hops=False), Shares()
    memories = before.memories if before else {}

    def receive(node: str, report: Report) -> None:
        if isinstance(report, Share):
            earlier = shares.groups
            shares.add(node, report)
            if in_force and shares.groups is not earlier:
                parts = (share.rates for group in shares.groups for share in group.values())
                rates = {flow: rate for part in parts for flow, rate in part.items()}
                in_force(sessions[node].rounds.spent, rates)

    def begin(plan: Plan) -> Session:
        memory, rounds = memories.get(plan.name, Memory()), Rounds(plan.settings.max_rounds)
        installer, send = Installer(lambda _: None, lambda _: None), partial(receive, plan.name)
        return Session(plan, plan.links, FlowSet.of(plan), memory, rounds, installer, send)

    sessions = {name: begin(plan) for name, plan in network.plans.items()}
    _run_until_quiet({name: one.run(name) for name, one in sessions.items()}, network.plans)
    result = assemble(network, shares.groups, (), before.result if before else None)
    return Solved(result, {name: session.memory() for name, session in sessions.items()})


def _run_until_quiet(programs: dict[str, Program[None]], plans: Mapping[str, Plan]) -> None:
    neighbours = {name: [link.neighbour for link in plan.links] for name, plan in plans.items()}
    far_ends = {
        name: [(far, neighbours[far].index(name)) for far in own]
        for name, own in neighbours.items()
    }
    heard: dict[str, Any] = dict.fromkeys(programs)
    while programs:
        sent = {name: [None] * len(own) for name, own in neighbours.items()}
        for name, program in list(programs.items()):
            if (exchange := program.send(heard[name])) is QUIET:
                del programs[name]
            for line, payload in exchange.sending.items():
                far, back = far_ends[name][line]
                sent[far][back] = payload
        heard = sent
