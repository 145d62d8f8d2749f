"""The benchmark's tables, and the shorter run that `make video` shows."""

import sys
import time
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table

from benchmarks.common import print_table
from benchmarks.video.labs import HEADROOM, PLAIN, STREAM, Regime, side_by_side
from benchmarks.video.picture import draw
from benchmarks.video.requirements import check_machine, has_congestion_control
from benchmarks.video.scoring import table
from benchmarks.video.trials import backbone, one_link

SEEDS = 1, 2
BENCHMARK_SECONDS, DEMO_SECONDS = 120, 80


def benchmark() -> None:
    check_machine()
    plain = _plain()
    print("Nine viewers on one link:\n")
    print_table(*table(side_by_side(one_link(BENCHMARK_SECONDS), [STREAM, HEADROOM, *plain])))
    for seed in SEEDS:
        print(f"Twenty viewers on abilene, seed {seed}:\n")
        # Apart, since eleven busy nodes would leave the other labs' players short of CPU.
        trial = backbone(seed)
        print_table(*table(side_by_side(trial, [STREAM]) + side_by_side(trial, plain)))


def demo() -> None:
    check_machine()
    trial, regimes = one_link(DEMO_SECONDS), [STREAM, *_plain()]
    print(
        "Nine GStreamer players share 24 Mbit/s, in one lab with dpda and in others without.\n"
        "Their rungs are 0.5, 1.5, 3 and 6 Mbit/s, worth 4, 9, 14 and 20.\n"
        f"They play for {DEMO_SECONDS} s.",
        flush=True,
    )
    outcomes = side_by_side(trial, regimes)
    header, rows = table(outcomes)
    shown = Table(*header, box=box.SIMPLE_HEAD, padding=(0, 1, 0, 0), show_edge=False)
    for row in rows:
        shown.add_row(*row)
    Console(width=100).print(shown)  # or it would cut the headings short
    picture = Path("runs", time.strftime("video-%Y%m%d-%H%M%S.png"))
    draw(outcomes, picture)
    print(
        f"Worth is that of the nine screens together, as a mean from {trial.counts_from:g} s on.\n"
        f"Start-up is the median, and the longest. Each viewer's rung over time: {picture}"
    )


def _plain() -> list[Regime]:
    """Those that this kernel has."""
    found = [regime for regime in PLAIN if has_congestion_control(regime.congestion_control)]
    for regime in PLAIN:
        if regime not in found:
            remedy = f"run `modprobe tcp_{regime.congestion_control}` as root"
            print(f"note: leaving out {regime.name}; to have it, {remedy}", file=sys.stderr)
    return found or sys.exit("error: this kernel has neither CUBIC nor BBR")


if __name__ == "__main__":
    try:
        demo()
    except KeyboardInterrupt:
        sys.exit(130)
