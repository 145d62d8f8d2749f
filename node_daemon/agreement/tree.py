"""The spanning tree that the nodes build among themselves, and agreement over it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, SupportsFloat, TypeVar

import msgspec

from node_daemon.agreement.lockstep import Payloads, PeerError, Program, expect

T = TypeVar("T")


class Sum(float):
    """A node's part of a figure that is added up over all nodes."""


class Max(float):
    """A node's candidate for a figure that is the largest over all nodes."""


@dataclass(frozen=True)
class Tree:
    """Each agreement takes 2 × height exchanges. All nodes get the same bits in the last."""

    root: str
    session: str  # chosen by the root; no other tree has it
    neighbours: int
    parent: int | None
    children: tuple[int, ...]
    depth: int
    height: int

    def agree(self, **figures: Sum | Max) -> Program[SimpleNamespace]:
        """Several figures at once. The answer has them under the same names."""
        summed = [isinstance(figure, Sum) for figure in figures.values()]

        def read(payload: Any) -> list[float]:
            values = expect(payload, list[float])
            if len(values) != len(summed):
                raise PeerError(f"malformed message: {len(values)} figures, not {len(summed)}")
            return values

        def combine(ours: list[float], theirs: list[float]) -> list[float]:
            triples = zip(summed, ours, theirs, strict=True)
            return [a + b if is_sum else max(a, b) for is_sum, a, b in triples]

        agreed = yield from self._reduce(list(map(float, figures.values())), combine, read)
        return SimpleNamespace(**dict(zip(figures, agreed, strict=True)))

    def total(self, part: SupportsFloat) -> Program[float]:
        return float((yield from self.agree(total=Sum(part))).total)

    def largest(self, candidate: SupportsFloat) -> Program[float]:
        return float((yield from self.agree(largest=Max(candidate))).largest)

    def anyone(self, holds: SupportsFloat) -> Program[bool]:
        return (yield from self.largest(holds)) > 0

    def union(self, names: Iterable[str]) -> Program[list[str]]:
        """Every name that some node gives, in order."""
        return self._reduce(
            sorted(set(names)),
            lambda ours, theirs: sorted({*ours, *theirs}),
            lambda payload: expect(payload, list[str]),
        )

    def _reduce(
        self, value: T, combine: Callable[[T, T], T], read: Callable[[Any], T]
    ) -> Program[T]:
        silence: Payloads = [None] * self.neighbours
        for level in range(self.height, 0, -1):
            received = yield self._to((self.parent,), value) if level == self.depth else silence
            if level == self.depth + 1:
                for child in self.children:
                    value = combine(value, read(received[child]))
        for level in range(self.height):
            received = yield self._to(self.children, value) if level == self.depth else silence
            if self.parent is not None and level == self.depth - 1:
                value = read(received[self.parent])
        return value

    def _to(self, receivers: tuple[int | None, ...], value: object) -> Payloads:
        return [value if index in receivers else None for index in range(self.neighbours)]


class Claim(msgspec.Struct, array_like=True):
    """What a node tells a neighbour while the tree grows."""

    root: tuple[float, str, str]  # the best candidate heard of: its centrality, name and session
    depth: int
    is_child: bool  # of the receiver
    deepest: int | None  # in the sender's subtree, once all of that is settled
    height: int | None  # once the root knows it


def grow_tree(name: str, centrality: float, session: str, neighbours: int) -> Program[Tree]:
    """Elect a root and grow a breadth-first tree from it, knowing nothing of the network's size.

    The node of highest `centrality` wins, since a low tree makes agreement quick. Only the
    winner's wave can echo back complete, since the winner never joins another.
    """
    root, depth = (centrality, name, session), 0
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
