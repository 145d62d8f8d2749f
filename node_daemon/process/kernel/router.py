"""Putting a node's `Forwarding` into force in its own network namespace."""

import contextlib
import threading
import time
from collections.abc import Iterator

import msgspec

from node_daemon.model.forwarding import Forwarding
from node_daemon.model.plan import Plan
from node_daemon.model.reports import Counters
from node_daemon.process.kernel.addressing import UNMANAGED, Addressing, Label, interface
from node_daemon.process.kernel.carrier import CarrierWatch
from node_daemon.process.kernel.counters import read_counters
from node_daemon.process.kernel.routes import TO_SHAPER, Exit, Routes
from node_daemon.process.kernel.ruleset import (
    Ruleset,
    Splits,
    forwarding_chains,
    source_chains,
    unmanaged_chain,
)
from node_daemon.process.kernel.shapers import Shapers
from node_daemon.process.kernel.tools import KernelError, Tools
from node_daemon.process.kernel.tunnels import Tunnels

READINGS_A_SECOND = 12  # of the counters, by all nodes together: each starts a process
LINGER = 5.0  # seconds, at least, for which splits that are out of use stay


class Router:
    """It undoes nothing, on starting or on leaving, so packets flow while a node restarts."""

    def __init__(self, plan: Plan, addressing: Addressing) -> None:
        self._tools = tools = Tools()
        self._own = addressing.numbers[plan.name]
        self._watch = CarrierWatch()
        self._shapers = Shapers(tools)
        self._routes = Routes(tools, self._own)
        self._ruleset = Ruleset(tools)
        self._tunnels = None if addressing.tunnels is None else Tunnels(tools, self._own)
        self._given = addressing.given
        self._wired: set[str] = set()  # a wire that a change removes stays for a while
        self._labels: dict[int, Label] = {}
        self._splits: Splits = {}
        self._retired: dict[
            Label, float
        ] = {}  # those of the splits that are out of use, since when
        self.counters: Counters | None = None
        self.configure(plan, addressing)
        threading.Thread(target=self._keep_counting, daemon=True).start()

    def configure(self, plan: Plan, addressing: Addressing) -> None:
        """Take a new plan. Then call `check_carriers`. Packets go as before until `install`."""
        # The classes of the plan before still have packets on their way.
        given = self._given | addressing.given
        self._plan, self._given = plan, addressing.given
        self._addressing = msgspec.structs.replace(addressing, given=given)
        self._wired.update(link.neighbour for link in plan.links)
        if self._tunnels:
            self._tunnels.widen(plan, addressing)

    def settle(self) -> None:
        """The allocation for the present plan is in force everywhere."""
        if self._tunnels:
            self._tunnels.narrow()

    def install(self, forwarding: Forwarding) -> None:
        book = self._addressing
        rates = {
            book.ports[name]: rate * book.bits_per_unit
            for name, rate in forwarding.rates.items()
            if name in book.ports
        }
        splits: Splits = {
            label: {book.numbers[hop]: share for hop, share in shares.items()}
            for name, shares in forwarding.splits.items()
            if shares and (label := book.label(name))
        }
        flows = self._labels = self._label_flows(splits)
        splits = self._with_recent(splits)
        # A node that has joined is left out until its address is known.
        shortest = {
            book.numbers[node]: book.numbers[hop]
            for node, hop in forwarding.shortest.items()
            if node in book.numbers
        }
        exits = [Exit(label.tag, hop) for label, shares in splits.items() for hop in shares]
        exits += [Exit(label.tag, TO_SHAPER) for label in flows.values()]
        exits += [Exit(UNMANAGED, hop) for hop in shortest.values()]

        self._shapers.lower(rates)
        with self._links_may_fail():
            self._routes.provide(exits)
        self._ruleset.replace(
            unmanaged_chain(shortest)
            | forwarding_chains(self._own, splits, book.split)
            | source_chains(flows)
        )
        with self._links_may_fail():
            self._routes.set_shortest(shortest)
        self._shapers.raise_to(rates)

    def _label_flows(self, splits: Splits) -> dict[int, Label]:
        """By port. A flow that changes its class keeps to the old until the new has a way."""
        labels = {}
        for flow in self._plan.flows:
            port, label = (
                self._addressing.ports[flow.name],
                self._addressing.label(flow.traffic_class),
            )
            assert label
            old = self._labels.get(port, label)
            is_early = (
                label not in splits and old in splits and old.destination == label.destination
            )
            labels[port] = old if is_early else label
        return labels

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
        with self._links_may_fail():
            self._routes.connect([numbers[name] for name in self._wired - cut])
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
            with contextlib.suppress(KernelError):  # the page goes without, and packets still flow
                self.counters = read_counters(self._tools)
            time.sleep(max(len(self._addressing.numbers) / READINGS_A_SECOND, 1.0))
