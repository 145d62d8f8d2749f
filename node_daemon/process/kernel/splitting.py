"""The nftables rules that divide a class's packets among its next hops.

A draw at random for each packet would overflow, now and then, a link that the allocation fills
exactly. So packets take turns, round a cycle of slots in which each next hop's are spread evenly.
The slots that no next hop has wholly earned pass their packets to another cycle, which divides
the remainders. Three cycles are exact to a few parts in 100,000.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from node_daemon.process.kernel import fragments
from node_daemon.process.kernel.addressing import FAMILIES, SplitRule
from node_daemon.process.kernel.nftables import Rules

SLOTS = 61  # a prime, so that flows which take turns themselves do not each keep to one hop
CYCLES = 3
HAS_PORTS = "meta l4proto { 6, 17, 132 }"
HASHES = 0xFFFF  # a higher priority would name a queue


def connection_rules() -> Rules:
    """The chain `connection` leaves a hash of a packet's addresses and ports in its priority."""
    decision = []
    for family in FAMILIES.values():
        ends = f"{family.header} saddr . {family.header} daddr"
        for condition, key in (("", ends), (HAS_PORTS, f"{ends} . th sport . th dport")):
            decision.append(f"{condition} meta priority set jhash {key} mod {HASHES} seed 1")
    return fragments.deciding("connection", "priority", decision, "drop")


@lru_cache(maxsize=2**10)
def marking_rules(marks: tuple[tuple[int, float], ...], rule: SplitRule, seed: int) -> list[str]:
    """The first that matches marks a packet with its next hop. Each node needs its own `seed`."""
    rules, shares = [], dict(marks)
    for depth, slots in enumerate(cycles(shares)):
        turn = f"numgen inc mod {SLOTS}"
        if rule == "hash":
            turn = f"jhash meta priority mod {SLOTS} seed {seed * CYCLES + depth}"
        table = ", ".join(f"{slot} : {hop}" for slot, hop in sorted(slots.items()))
        rules.append(f"meta mark set {turn} map {{ {table} }} accept")
    return [*rules, f"meta mark set {max(shares, key=shares.__getitem__)} accept"]


def cycles(shares: Mapping[int, float]) -> Iterator[dict[int, int]]:
    """Each cycle's next hops by slot. What passes them all is for the hop with most."""
    owed = {hop: share for hop, share in shares.items() if share > 0}
    if len(owed) < 2:
        return
    for _ in range(CYCLES):
        if not (total := sum(owed.values())):
            return
        quotas = {hop: SLOTS * share / total for hop, share in owed.items()}
        counts: dict[int | None, int] = {hop: int(quota) for hop, quota in quotas.items()}
        owed = {hop: quota % 1 for hop, quota in quotas.items()}
        counts[None] = SLOTS - sum(counts.values())
        turns = [((n + 0.5) / count, hop) for hop, count in counts.items() for n in range(count)]
        turns.sort(key=lambda turn: turn[0])
        yield {slot: hop for slot, (_, hop) in enumerate(turns) if hop is not None}
