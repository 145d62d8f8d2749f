"""Putting a node's `Forwarding` into force in its own network namespace."""

import contextlib
import threading
import time
from collections.abc import Collection, Iterator

import msgspec

from node_daemon.model.forwarding import Forwarding
from node_daemon.model.match import Prefix, prefix
from node_daemon.model.plan import Plan
from node_daemon.model.reports import Counters
from node_daemon.process.kernel import ruleset
from node_daemon.process.kernel.addressing import (
    IPV4,
    IPV6,
    UNMANAGED,
    Addressing,
    Label,
    interface,
)
from node_daemon.process.kernel.carrier import CarrierWatch
from node_daemon.process.kernel.counters import Counting, read_counters
from node_daemon.process.kernel.machine import Machine
from node_daemon.process.kernel.marks import FAST_FLOW, OWN_FLOW, Exit
from node_daemon.process.kernel.nftables import Library, Rules, Table
from node_daemon.process.kernel.own_flows import Asked, OwnFlows
from node_daemon.process.kernel.routes import Routes
from node_daemon.process.kernel.ruleset import Splits
from node_daemon.process.kernel.shapers import Shapers
from node_daemon.process.kernel.tools import KernelError, Tools
from node_daemon.process.kernel.tunnels import Tunnels
from node_daemon.process.kernel.wires import forwards_ipv6

READINGS_A_SECOND = 12  # of the counters, by all nodes together: each starts a process
READING_SHARE = 0.1  # of the time, at most, that a node with very many flows spends on reading
LINGER = 5.0  # seconds, at least, for which splits that are out of use stay


class Router:
    """It undoes nothing, on starting or on leaving, so packets flow while a node restarts."""

    def __init__(self, plan: Plan, addressing: Addressing) -> None:
        self._tools = tools = Tools()
        self._own = addressing.numbers[plan.name]
        self._tunnels: Machine | Tunnels | None = None
        self._machine = None
        if addressing.on_machine:  # first, since it refuses to run outside a namespace
            self._tunnels = self._machine = Machine(tools, self._own)
        elif addressing.tunnels is not None:
            self._tunnels = Tunnels(tools, self._own)
        self._watch = CarrierWatch()
        self._shapers = Shapers(tools)
        self._routes = [Routes(tools, self._own, IPV4)]  # and for IPv6, once a prefix needs them
        library = Library()
        self._table = Table(tools, library, ruleset.TABLE, ruleset.HOOKS)
        self._counting = Counting(tools, library)
        self._flows = OwnFlows(self._counting.slots_left)
        self._given = addressing.given
        self._wired: set[str] = set()  # a wire that a change removes stays for a while
        self._live: list[int] = []  # the neighbours whose wires have their carrier
        self._links: object = None
        self._splits: Splits = {}
        self._retired: dict[Label, float] = {}  # the splits that are out of use, and since when
        # What the last install was given, and the parts of the rules that are costly to make.
        self._installed: object = None
        self._placed_for: object = None
        self._located_for: object = None
        self._sourcing = self._locating = Rules()
        self._nodes: dict[Prefix, int] = {}
        self.counters: Counters | None = None
        self.measuring = False  # some flow's demand follows the counters, so they must be fresh
        self.configure(plan, addressing)
        threading.Thread(target=self._keep_counting, daemon=True).start()

    def configure(self, plan: Plan, addressing: Addressing) -> bool:
        """Take a new plan. If this says that its links differ, call `check_carriers`."""
        # The classes of the plan before still have packets on their way.
        given = self._given | addressing.given
        self._plan, self._given = plan, addressing.given
        self._addressing = msgspec.structs.replace(addressing, given=given)
        self._wired.update(link.neighbour for link in plan.links)
        before, self._links = self._links, (plan.links, addressing.tunnels)
        if self._tunnels and before != self._links:
            self._tunnels.widen(plan, addressing)
        return before != self._links

    def show_life(self) -> None:
        """A machine stops sending packets to a node that does not."""
        if self._machine:
            self._machine.show_life()

    def settle(self) -> None:
        """The allocation for the present plan is in force everywhere."""
        if self._tunnels:
            self._tunnels.narrow()

    def install(self, forwarding: Forwarding, asked: Asked, idle: Collection[str]) -> bool:
        """Change only what differs, and say whether anything did. `idle` flows are not shaped."""
        book = self._addressing
        if self._installed == (given := (forwarding, asked, idle, book)):
            return False
        self._installed = given
        splits: Splits = {
            label: {book.numbers[hop]: share for hop, share in shares.items()}
            for name, shares in forwarding.splits.items()
            if shares and (label := book.label(name))
        }
        self._locate(forwarding)
        before = self._flows.placed
        # A node that has restarted leaves its flows as they were, until each has had an answer.
        unanswered = asked.flows.keys() - forwarding.rates.keys()
        slots = {name: self._flows.slots.get(book.key(name)) for name in unanswered}
        inherited = {
            n: slot for n, slot in slots.items() if slot and self._shapers.is_inherited(slot)
        }
        self._place(asked, (forwarding.rates.keys() - idle) | inherited.keys(), set(splits))
        flows, splits = self._flows.placed, self._with_recent(splits)
        rates = {
            flow.slot: forwarding.rates[name] * book.bits_per_unit
            for name, flow in flows.items()
            if flow.tag and name not in inherited
        }
        # A node that has joined is left out until its address is known.
        shortest = {
            book.numbers[node]: book.numbers[hop]
            for node, hop in forwarding.shortest.items()
            if node in book.numbers
        }
        exits = [Exit(label.tag, hop) for label, shares in splits.items() for hop in shares]
        exits += [Exit(tag, OWN_FLOW) for tag in {flow.tag for flow in flows.values()} if tag]
        fast = [f for f in flows.values() if f.tag and self._shapers.is_fast(f.slot, rates)]
        exits += [Exit(flow.tag, FAST_FLOW) for flow in fast]
        exits += [Exit(UNMANAGED, hop) for hop in shortest.values()]
        rules = ruleset.forwarding(self._own, splits, shortest, book.split)

        self._shapers.lower(rates, spared=set(inherited.values()))
        self._shapers.provide(rates, {flow.slot for flow in before.values() if flow.tag})
        for routes in self._routes:
            with self._links_may_fail():
                routes.provide(exits, any(forwarding.prefixes.values()))
            routes.set_fast([flow.mark for flow in fast])
        self._table.replace(self._locating | rules | self._sourcing)
        for routes in self._routes:
            with self._links_may_fail():
                routes.set_shortest(self._nodes, shortest)
        self._shapers.finish(rates)
        if self._machine:
            self._machine.install(forwarding, self._plan)
        return True

    def _locate(self, forwarding: Forwarding) -> None:
        """Learn which node each prefix lies behind."""
        numbers = self._addressing.numbers
        if self._located_for == (given := (forwarding.prefixes, numbers)):
            return
        self._located_for = given
        self._nodes = {
            prefix(each): numbers[node]
            for node, prefixes in self._addressing.with_nodes(numbers, forwarding.prefixes).items()
            for each in prefixes
        }
        if any(network.version == 6 for network in self._nodes) and forwards_ipv6():
            self._nodes |= {prefix(str(IPV6.nodes[number])): number for number in numbers.values()}
            if len(self._routes) == 1:
                self._routes.append(Routes(self._tools, self._own, IPV6))
                with self._links_may_fail():
                    self._routes[-1].connect(self._live)
        self._locating = ruleset.locating(self._nodes)

    def _place(self, asked: Asked, shaped: set[str], routed: set[Label]) -> None:
        if self._placed_for == (given := (asked, shaped, routed, self._addressing)):
            return
        self._placed_for, before = given, self._flows.placed
        self._flows.place(asked, self._addressing, shaped, routed)
        self._counting.follow(self._flows.slots)
        if self._flows.placed != before or not self._sourcing.chains:
            self._sourcing = ruleset.sourcing(self._own, self._flows.placed.values())

    def _with_recent(self, splits: Splits) -> Splits:
        """Packets may still be queued upstream for a class that has just stopped coming this way.

        Older splits lead only to splits as old or newer, so keeping them makes no loop.
        """
        now = time.monotonic()
        self._retired |= dict.fromkeys(self._splits.keys() - self._retired.keys(), now)
        self._retired = {
            label: since
            for label, since in self._retired.items()
            if label not in splits and now - since < LINGER
        }
        self._splits = {label: self._splits[label] for label in self._retired} | dict(splits)
        return self._splits

    def fileno(self) -> int:
        """When this is readable, call `check_carriers`."""
        return self._watch.fileno()

    def check_carriers(self) -> set[str]:
        """Give the neighbours whose links are cut, and restore the routes of the others."""
        self._watch.clear()
        numbers = self._addressing.numbers
        cut = {name for name in self._wired if not self._watch.is_up(interface(numbers[name]))}
        self._live = [numbers[name] for name in self._wired - cut]
        for routes in self._routes:
            with self._links_may_fail():
                routes.connect(self._live)
        return cut & {link.neighbour for link in self._plan.links}

    @contextlib.contextmanager
    def _links_may_fail(self) -> Iterator[None]:
        """A route over a link that has just gone down is refused. It is restored with the link."""
        try:
            yield
        except KernelError:
            if not self._watch.has_news():
                raise

    def _keep_counting(self) -> None:
        while True:
            began = time.monotonic()
            with contextlib.suppress(KernelError):  # the page goes without, and packets still flow
                self.counters = read_counters(self._tools)
            turn = 0 if self.measuring else len(self._addressing.numbers) / READINGS_A_SECOND
            time.sleep(max(turn, (time.monotonic() - began) / READING_SHARE, 1.0))
