"""The run's nodes as the collector knows them: each one's last status, and when that came."""

from collections.abc import Iterable

from coordinator.collecting.shares import Group
from coordinator.storage.network import Network
from coordinator.storage.records import NodeState
from node_daemon.model.plan import Plan
from node_daemon.model.plan_digest import PlanDigest
from node_daemon.model.reports import Status


class Roster:
    def __init__(self, network: Network, now: float) -> None:
        self.now = self.advanced_at = now  # the latter: when some node's round last rose
        self._statuses: dict[str, Status] = {}
        self._heard: dict[str, float] = {}  # or, of a node with no status, since when it is due
        self._plans: dict[str, Plan] = {}  # that the nodes should hold
        self._digests: dict[str, PlanDigest] = {}  # of those
        self._founders = set(network.plans)
        self.expect(network)

    def expect(self, network: Network) -> int:
        """Take a revision of the network, and count the nodes whose plan it changes."""
        earlier, self._plans, self._settings = self._plans, network.plans, network.settings
        changed = 0
        for node, plan in network.plans.items():
            self._heard.setdefault(node, self.now)
            if plan is not earlier.get(node):
                before = self._digests.get(node, PlanDigest())
                self._digests[node] = before.moved_to(plan)
                changed += self._digests[node].text != before.text
        return changed

    def hear(self, node: str, status: Status, now: float) -> None:
        if node in self._statuses and status.round > self._statuses[node].round:
            self.advanced_at = now
        self._statuses[node], self._heard[node] = status, now

    @property
    def round(self) -> int:
        return max((status.round for status in self._statuses.values()), default=0)

    def is_silent(self, node: str) -> bool:
        return self.now - self._heard[node] > self._settings.write_off

    def digest_of(self, node: str) -> str:
        return self._digests[node].text

    def has_old_plan(self, node: str) -> bool:
        return node in self._statuses and self._statuses[node].plan != self.digest_of(node)

    def outside(self, groups: Iterable[Group]) -> list[str]:
        inside = set[str]().union(*groups)
        return [node for node in self._digests if node not in inside]

    def current(self, groups: Iterable[Group]) -> list[Group]:
        """The groups whose shares answer the plans of this revision."""
        return [
            group
            for group in groups
            if all(share.plan == self.digest_of(node) for node, share in group.items())
        ]

    def answer(self, groups: Iterable[Group]) -> list[Group] | None:
        """The finished components, if every node outside them has fallen silent."""
        return self._if_whole(list(filter(self._has_finished, self.current(groups))))

    def in_force(self, groups: Iterable[Group]) -> list[Group] | None:
        """As `answer`, but the components may still be at work."""
        return self._if_whole(list(filter(self._has_answered, self.current(groups))))

    def _if_whole(self, finished: list[Group]) -> list[Group] | None:
        outside = self.outside(finished)
        if not finished or not all(map(self.is_silent, outside)):
            return None
        # A component that nobody has written off and nobody has heard from is yet to start. So is
        # a node that a change has added, even if its neighbours have stopped waiting for it.
        written_off = any(share.lost for group in finished for share in group.values())
        for node in filter(self._may_yet_start, outside):
            if not written_off or node not in self._founders:
                return None
        return finished

    def state_of(self, node: str) -> NodeState:
        status = self._statuses.get(node)
        if status is None:
            return NodeState("absent")
        return NodeState(
            "silent" if self.is_silent(node) else status.stage,
            status.round,
            status.pid,
            tuple(status.waiting_for),
            status.bytes_sent,
            status.dropped,
            socket=status.socket,
        )

    def _has_answered(self, group: Group) -> bool:
        outcome = next(iter(group.values())).outcome
        return not all(map(self.is_silent, group)) and bool(
            outcome.has_allocation or outcome.verdict
        )

    def _has_finished(self, group: Group) -> bool:
        return not all(map(self.is_silent, group)) and all(
            share.outcome.verdict and self._statuses[node].finished == share.outcome.session
            for node, share in group.items()
        )

    def _may_yet_start(self, node: str) -> bool:
        waited = self.now - self._heard[node]
        return node not in self._statuses and waited < self._settings.start_wait
