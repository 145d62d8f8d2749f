"""Matching the nodes' shares into whole allocations."""

from collections import defaultdict, deque

from node_daemon.model.reports import Share

Group = dict[str, Share]  # one outcome's shares, from every node of its component
_Key = tuple[str, int]

UNMATCHED_PER_NODE = 8


class Shares:
    """Keeps the newest whole group of each component. Groups never overlap."""

    def __init__(self) -> None:
        self.groups: list[Group] = []
        self.latest: dict[str, Share] = {}  # each node's, whether or not the others have theirs
        self._partial: defaultdict[_Key, Group] = defaultdict(dict)
        self._unmatched: defaultdict[str, deque[_Key]] = defaultdict(deque)

    def add(self, node: str, share: Share) -> None:
        self.latest[node] = share
        key = share.outcome.session, share.outcome.serial
        group = self._partial[key]
        if node not in group:
            self._unmatched[node].append(key)
        group[node] = share
        if len(group) == share.outcome.members:
            whole = dict(sorted(group.items()))
            self.groups = [*(old for old in self.groups if old.keys().isdisjoint(whole)), whole]
            for member in whole:
                while key in self._unmatched[member]:
                    self._forget_oldest(member)
        elif len(self._unmatched[node]) > UNMATCHED_PER_NODE:
            self._forget_oldest(node)

    def _forget_oldest(self, node: str) -> None:
        key = self._unmatched[node].popleft()
        del self._partial[key][node]
        if not self._partial[key]:
            del self._partial[key]
