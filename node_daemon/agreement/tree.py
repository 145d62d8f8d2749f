"""The spanning tree that the nodes build among themselves, and agreement over it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import SupportsFloat

import msgspec

from node_daemon.agreement.lockstep import Payloads, PeerError, Program, expect


@dataclass(frozen=True)
class Tree:
    root: str
    session: str  # chosen by the root; no other tree has it
    neighbours: int
    parent: int | None
    children: tuple[int, ...]
    depth: int
    height: int

    def agree(
        self, sums: Sequence[SupportsFloat] = (), maxima: Sequence[SupportsFloat] = ()
    ) -> Program[list[float]]:
        """Add up `sums` and take the largest of `maxima` over all nodes, in 2 × height exchanges.

        Every node gets the root's figures, bit for bit, in the same exchange.
        """
        values = [float(value) for value in (*sums, *maxima)]
        silence: Payloads = [None] * self.neighbours
        for level in range(self.height, 0, -1):
            received = yield self._to((self.parent,), values) if level == self.depth else silence
            if level == self.depth + 1:
                for child in self.children:
                    for place, value in enumerate(_figures(received[child], len(values))):
                        own = values[place]
                        values[place] = own + value if place < len(sums) else max(own, value)
        for level in range(self.height):
            received = yield self._to(self.children, values) if level == self.depth else silence
            if self.parent is not None and level == self.depth - 1:
                values = _figures(received[self.parent], len(values))
        return values

    def _to(self, receivers: tuple[int | None, ...], values: list[float]) -> Payloads:
        return [values if index in receivers else None for index in range(self.neighbours)]


def _figures(payload: object, count: int) -> list[float]:
    figures = expect(payload, list[float])
    if len(figures) != count:
        raise PeerError(f"malformed message: {len(figures)} figures, not {count}")
    return figures


class Claim(msgspec.Struct, array_like=True):
    """What a node tells a neighbour while the tree grows."""

    root: tuple[int, str, str]  # the best candidate heard of: its traffic, name and session
    depth: int
    is_child: bool  # of the receiver
    deepest: int | None  # in the sender's subtree, once all of that is settled
    height: int | None  # once the root knows it


def grow_tree(name: str, traffic: int, session: str, neighbours: int) -> Program[Tree]:
    """Elect a root and grow a breadth-first tree from it, knowing nothing of the network's size.

    The node with most `traffic` wins: it tends to be central, which makes agreement quick. Only
    the winner's wave can echo back complete, since the winner never joins another.
    """
    root, depth = (traffic, name, session), 0
    parent: int | None = None
    deepest: int | None = None
    height: int | None = None
    children: tuple[int, ...] = ()

    def claims() -> Payloads:
        return [
            msgspec.structs.astuple(Claim(root, depth, index == parent, deepest, height))
            for index in range(neighbours)
        ]

    while height is None:
        heard = [expect(payload, Claim) for payload in (yield claims())]
        for index, claim in enumerate(heard):
            if claim.root > root:
                root, depth, parent = claim.root, claim.depth + 1, index
        children = tuple(index for index, claim in enumerate(heard) if claim.is_child)
        below = [heard[child].deepest for child in children]
        settled = all(claim.root == root for claim in heard) and None not in below
        deepest = max([depth, *filter(None, below)]) if settled else None
        height = deepest if parent is None else heard[parent].height
    # The news reaches a node `depth` exchanges after the root, so all leave together.
    for _ in range(height - depth):
        yield claims()
    return Tree(root[1], root[2], neighbours, parent, children, depth, height)
