"""Each viewer's rung over time, with a panel for each regime."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from benchmarks.video.scoring import Outcome

NO_PICTURE = "#e4572e"


def draw(outcomes: Sequence[Outcome], path: Path) -> None:
    trial = outcomes[0].trial
    rates = sorted({rate for ladder in trial.ladders for rate in ladder.rates})
    shades = {
        rate: colormaps["Blues"](0.2 + 0.75 * n / (len(rates) - 1)) for n, rate in enumerate(rates)
    }
    figure = Figure(
        figsize=(3.4 * len(outcomes), 1.3 + 0.22 * len(trial.viewers)), layout="constrained"
    )
    panels = figure.subplots(1, len(outcomes), sharey=True, squeeze=False)[0]
    for axes, outcome in zip(panels, outcomes, strict=True):
        for row, viewing in enumerate(outcome.viewings, 1):
            ladder = viewing.viewer.ladder.rates
            for begins, ends, rung in viewing.stretches:
                colour = NO_PICTURE if rung is None else shades[ladder[rung]]
                axes.barh(row, ends - begins, left=viewing.viewer.arrives + begins, color=colour)
        axes.set_title(f"{outcome.name}: worth {outcome.worth:.0f}", loc="left", fontsize=11)
        axes.set(xlabel="seconds", xlim=(0, trial.seconds))
        axes.tick_params(left=False)
        axes.spines[["top", "right", "left"]].set_visible(False)
    rows = len(trial.viewers)
    panels[0].set(ylabel="viewer", yticks=range(1, rows + 1), ylim=(rows + 0.6, 0.4))
    key = [Patch(color=shade, label=f"{rate:g} Mbit/s") for rate, shade in shades.items()]
    key.append(Patch(color=NO_PICTURE, label="waiting or stalled"))
    figure.legend(handles=key, loc="outside lower center", ncols=len(key), frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=130)
