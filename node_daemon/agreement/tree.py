"""The spanning tree that the nodes build among themselves, and agreement over it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, SupportsFloat, TypeVar

import msgspec

from node_daemon.agreement.lockstep import (
    Exchange,
    PeerError,
    Program,
    expect,
    idle,
    with_everyone,
)

T = TypeVar("T")


class Sum(float):
    """A node's part of a figure that is added up over all nodes."""


class Max(float):
    """A node's candidate for a figure that is the largest over all nodes."""


@dataclass(frozen=True)
class Tree:
    """Each agreement takes 2 × height exchanges. All nodes get the same bits."""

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

    def barrier(self) -> Program[None]:
        """No node goes on until every node has come this far."""
        return self._reduce(None, lambda *_: None, lambda _: None)

    def union(self, names: Iterable[str]) -> Program[list[str]]:
        """Every name that some node gives, in order."""
        return self._reduce(
            sorted(set(names)),
            lambda ours, theirs: sorted({*ours, *theirs}),
            lambda payload: expect(payload, list[str]),
        )

    def gather(self, name: str, texts: tuple[str, ...]) -> Program[dict[str, tuple[str, ...]]]:
        """Every node's `texts`, under its `name`."""
        return self._reduce(
            {name: texts},
            lambda ours, theirs: ours | theirs,
            lambda payload: expect(payload, dict[str, tuple[str, ...]]),
        )

    def _reduce(
        self, value: T, combine: Callable[[T, T], T], read: Callable[[Any], T]
    ) -> Program[T]:
        children, below = self.children, self.height - self.depth  # levels
        if children:
            yield from idle(below - 1)
            received = yield Exchange({}, frozenset(children))
            for child in children:
                value = combine(value, read(received[child]))
        else:
            yield from idle(below)
        if self.parent is not None:
            yield Exchange({self.parent: value}, frozenset())
            yield from idle(2 * (self.depth - 1))  # to the root and back
            value = read((yield Exchange({}, frozenset([self.parent])))[self.parent])
        if children:
            yield Exchange(dict.fromkeys(children, value), frozenset())
        yield from idle(below - bool(children))
        return value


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

    def claims() -> Exchange:
        made = (Claim(root, depth, line == parent, deepest, height) for line in range(neighbours))
        return with_everyone(list(map(msgspec.structs.astuple, made)))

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
