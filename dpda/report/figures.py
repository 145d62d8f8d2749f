"""Figures for papers, drawn by matplotlib: of one run, or of several on the same axes."""

import contextlib
import itertools
import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from dpda.report.allocation import AllocationView, Flow
from dpda.report.formatting import shortened
from dpda.report.network_figure import network_figure
from dpda.report.trace import Trace

SIZE = (6.4, 3.6)  # inches
PANEL = (3.2, 2.3)
PANELS_ACROSS = 3
NAMED_MARKS = 12
OFF_SCALE = 4  # a limit this many times the highest rate would flatten the lines
GREY = "0.45"

STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a name may hold a dollar sign
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "grid.color": "0.92",
    "legend.frameon": False,
    "savefig.dpi": 200,
    "svg.fonttype": "none",  # text stays text, for editors and for searching
    "svg.hashsalt": "dpda",  # the same run gives the same bytes
}

Traces = Mapping[str, Trace]  # by label
Legend = list[tuple[str, Line2D]]


def write_figures(
    allocation: AllocationView,
    trace: Trace,
    flows: Sequence[Flow],
    out: Path,
    formats: Sequence[str],
) -> list[Path]:
    """Every figure of one run. Those of single flows show `flows`."""
    with _styled():
        figures = {
            "network": network_figure(allocation),
            **_against_rounds({"": trace}, flows, allocation.unit),
            **({"utilities": _utilities(allocation, flows)} if flows else {}),
        }
        return _saved(figures, out, formats)


def write_comparison(
    traces: Traces, flows: Sequence[Flow], unit: str, out: Path, formats: Sequence[str]
) -> list[Path]:
    with _styled():
        figures = _against_rounds(traces, flows, unit)
        return _saved({f"compare-{name}": made for name, made in figures.items()}, out, formats)


@contextlib.contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # an SVG's viewer has other fonts
        yield


def _saved(figures: Mapping[str, Figure], out: Path, formats: Sequence[str]) -> list[Path]:
    paths = []
    for (name, figure), kind in itertools.product(figures.items(), formats):
        paths.append(out / f"{name}.{kind}")
        figure.savefig(paths[-1], metadata={"Date": None} if kind == "svg" else None)
    return paths


def _against_rounds(traces: Traces, flows: Sequence[Flow], unit: str) -> dict[str, Figure]:
    return {
        "convergence": _convergence(traces),
        "gap": _gap(traces),
        **({"rates": _rates(traces, flows, unit)} if flows else {}),
    }


def _convergence(traces: Traces) -> Figure:
    figure = Figure(SIZE)
    axes = figure.add_subplot(xlabel="round", ylabel="utility")
    kinds = [
        ("utility", "best allocation", "C0", "-", 1.8, "steps-post"),
        ("upper_bound", "upper bound", "0.1", "--", 1.1, "steps-post"),
        ("relaxed", "relaxation", "C1", "-.", 0.9, "default"),
        ("average", "running average", "C2", ":", 1.2, "default"),
    ]
    key = {}
    for run, trace in enumerate(traces.values()):
        for part, kind in itertools.product(trace.components, kinds):
            field, name, colour, dash, width, steps = kind
            values = getattr(part, field)
            if any(value is not None for value in values):
                drawn, keyed = (f"C{run}", GREY) if len(traces) > 1 else (colour, colour)
                axes.plot(part.rounds, values, c=drawn, ls=dash, lw=width, ds=steps)
                key[name] = Line2D([], [], c=keyed, ls=dash, lw=width)
    if windows := [trace.window for trace in traces.values() if trace.window]:
        axes.set_ylim(min(low for low, _ in windows), max(high for _, high in windows))
    _finish_rounds(axes, traces)
    _legend(figure, [*_runs_key(traces), *key.items()])
    return figure


def _gap(traces: Traces) -> Figure:
    figure = Figure(SIZE)
    axes = figure.add_subplot(xlabel="round", ylabel="certified gap of the relaxation")
    for run, trace in enumerate(traces.values()):
        for part in trace.components:
            if any(part.gap):
                axes.semilogy(part.rounds, [gap or math.nan for gap in part.gap], f"C{run}.-", ms=3)
    # The default labels of a logarithmic axis are mathtext, which is off.
    axes.yaxis.set_major_formatter(lambda gap, _: f"{100 * gap:.6g}%")
    axes.tick_params(axis="y", which="minor", labelleft=False)
    _finish_rounds(axes, traces)
    _legend(figure, _runs_key(traces))
    return figure


def _rates(traces: Traces, flows: Sequence[Flow], unit: str) -> Figure:
    figure, panels = _panels(flows, "round", f"rate in the relaxation ({unit})")
    key = {"last iterate": Line2D([], [], c=GREY if len(traces) > 1 else "C0")}
    for axes, flow in panels:
        highest = flow.min_rate
        for run, trace in enumerate(traces.values()):
            if path := trace.rates.get(flow.name):
                axes.plot(path.rounds, path.last, c=f"C{run}")
                highest = max(highest, *path.last)
                if path.average:
                    axes.plot(path.rounds, path.average, c=f"C{run}", ls=":")
                    key["running average"] = Line2D([], [], c=GREY, ls=":")
        if not axes.lines:
            axes.text(0.5, 0.5, "not traced", c=GREY, ha="center", transform=axes.transAxes)
        for limit in (flow.min_rate, flow.max_rate):
            if limit <= OFF_SCALE * highest or not highest:
                axes.axhline(limit, c="C3", ls="--", lw=0.9)
            else:
                axes.set_title(f"max {limit:g}", loc="right", color="C3", size="small")
        _finish_rounds(axes, traces)
    limits = "limits", Line2D([], [], c="C3", ls="--", lw=0.9)
    _legend(figure, [*_runs_key(traces), *key.items(), limits])
    return figure


def _utilities(allocation: AllocationView, flows: Sequence[Flow]) -> Figure:
    figure, panels = _panels(flows, f"rate ({allocation.unit})", "utility")
    key = {}
    for axes, flow in panels:
        curve = allocation.curves[flow.curve]
        for name, line, style in (
            ("utility", curve.utility, "k"),
            ("envelope", curve.envelope, "C1--"),
        ):
            (key[name],) = axes.plot(line.rates, [flow.weight * v for v in line.values], style)
        if flow.rate is not None and flow.utility is not None:
            (key["allocated"],) = axes.plot(flow.rate, flow.utility, "C0o", clip_on=False)
    _legend(figure, list(key.items()))
    return figure


def _panels(flows: Sequence[Flow], x: str, y: str) -> tuple[Figure, list[tuple[Axes, Flow]]]:
    rows = math.ceil(len(flows) / PANELS_ACROSS)
    columns = math.ceil(len(flows) / rows)
    figure = Figure((max(PANEL[0] * columns, SIZE[0]), PANEL[1] * rows + 0.7))
    figure.supxlabel(x, size="medium")
    figure.supylabel(y, size="medium")
    panels = [(figure.add_subplot(rows, columns, n), flow) for n, flow in enumerate(flows, 1)]
    for axes, flow in panels:
        axes.set_title(shortened(flow.name), loc="left")
    return figure, panels


def _finish_rounds(axes: Axes, traces: Traces) -> None:
    """Start at round 0, and mark the faults and changes, naming those that have room."""
    for run, trace in enumerate(traces.values()):
        colour, named = f"C{run}" if len(traces) > 1 else GREY, -math.inf
        for mark in trace.marks:
            axes.axvline(mark.round, c=colour, ls=":", lw=0.8)
            if mark.round - named >= axes.get_xlim()[1] / NAMED_MARKS:
                named, place = mark.round, axes.get_xaxis_transform()
                axes.text(
                    named, 0.02, mark.label, c=colour, rotation=90, ha="right", transform=place
                )
    axes.set_xlim(left=0)


def _runs_key(traces: Traces) -> Legend:
    key = [(label, Line2D([], [], c=f"C{run}", lw=4)) for run, label in enumerate(traces)]
    return key if len(key) > 1 else []


def _legend(figure: Figure, entries: Legend) -> None:
    if entries:
        labels, handles = zip(*entries, strict=True)
        legend = figure.legend(handles, [""] * len(labels), loc="outside upper center", ncols=4)
        # Set afterwards, because some releases leave out a label that starts with an underscore.
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set_text(label)
