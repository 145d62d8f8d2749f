"""What a node that carries packets is to do with them."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Forwarding:
    """The whole of it, not a change. Each one is safe to install after the one before."""

    rates: dict[str, float] = field(default_factory=dict)  # of the node's own flows
    splits: dict[str, dict[str, float]] = field(default_factory=dict)  # class, next hop, share
    # For traffic that is no flow's: to each other node, the next hop on a shortest path.
    shortest: dict[str, str] = field(default_factory=dict)
    prefixes: dict[str, tuple[str, ...]] = field(default_factory=dict)  # of each node in reach
