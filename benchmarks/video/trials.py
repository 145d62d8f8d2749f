"""Who watches what, where and when."""

import random
from dataclasses import dataclass
from typing import Any, NamedTuple

import dpda
from dpda.scenario.presets import PRESETS

BACKBONE_SCALE = 0.5  # of every rate, so that two cores can carry the packets


class Ladder(NamedTuple):
    rates: tuple[float, ...]  # Mbit/s
    values: tuple[float, ...]

    @classmethod
    def of(cls, preset: str, scale: float = 1.0) -> "Ladder":
        return cls(tuple(rate * scale for rate in PRESETS[preset].rates), PRESETS[preset].values)


class Viewer(NamedTuple):
    address: str
    node: str
    origin: str
    ladder: Ladder
    arrives: float  # seconds
    stays: float


@dataclass(frozen=True)
class Trial:
    links: list[dict[str, Any]]
    prefixes: dict[str, str]  # by node
    viewers: list[Viewer]
    counts_from: float = 0.0  # seconds; what is played before has no part in the worth

    @property
    def ladders(self) -> list[Ladder]:
        return sorted({viewer.ladder for viewer in self.viewers})

    @property
    def seconds(self) -> float:
        return max(viewer.arrives + viewer.stays for viewer in self.viewers)


def one_link(seconds: float) -> Trial:
    """Nine equal viewers behind 24 Mbit/s. They count once every player has found its level."""
    watching = "home", "origin", Ladder.of("video-hd")
    viewers = [Viewer(f"10.7.0.{11 + n}", *watching, n / 2, seconds - n / 2) for n in range(9)]
    link = {"from": "origin", "to": "home", "capacity": 24}
    return Trial([link], {"home": "10.7.0.0/24"}, viewers, counts_from=20.0)


def backbone(seed: int) -> Trial:
    """Twenty viewers who come and go on Abilene, whose links have room for few top rungs."""
    chance, abilene = random.Random(seed), dpda.load("abilene")
    origins = ["New York", "Sunnyvale"]
    ladders = [Ladder.of(preset, BACKBONE_SCALE) for preset in ("video-sd", "video-hd", "video-4k")]
    homes = [node for node in abilene.node_names if node not in origins]
    viewers = []
    for n in range(20):
        home = chance.randrange(len(homes))
        watching = homes[home], chance.choice(origins), ladders[n % len(ladders)]
        times = chance.uniform(0, 80), chance.uniform(50, 110)
        viewers.append(Viewer(f"10.7.{home}.{11 + n}", *watching, *times))
    links = [
        {"from": link.tail, "to": link.head, "capacity": 12 * BACKBONE_SCALE}
        for link in abilene.links
    ]
    prefixes = {node: f"10.7.{n}.0/24" for n, node in enumerate(homes)}
    return Trial(links, prefixes, sorted(viewers, key=lambda viewer: viewer.arrives))
