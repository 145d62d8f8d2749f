"""The network as a figure for a paper: links coloured by load, and bottlenecks marked."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from matplotlib.transforms import Bbox

from dpda.report.allocation import AllocationView
from dpda.report.formatting import shortened
from node_daemon.model.arrays import Floats

LOAD = LinearSegmentedColormap.from_list(
    "load", [(0, "#d3d8df"), (0.5, "#e9cf7a"), (0.85, "#ee9440"), (1, "#c5283d")]
)
INK = "#1b2430"
WIDTHS = (6.4, 14.0)  # inches, for few nodes and for many
LANE = 0.016  # inches from the middle of a duplex link to each direction
MOST_NAMED = 500
SIDES = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)]


def network_figure(allocation: AllocationView) -> Figure:
    width = float(np.clip(1.15 * math.sqrt(len(allocation.nodes)), *WIDTHS))
    points = np.array([(node.x, node.y) for node in allocation.nodes]) * (width - 1.5)
    figure = Figure((width, points[:, 1].max() + 1.2))
    axes = figure.add_subplot(aspect="equal")
    axes.set_axis_off()
    axes.update_datalim([points.min(axis=0) - 0.25, points.max(axis=0) + 0.25])

    lanes = _lanes(allocation, points)
    links = LineCollection(
        list(lanes),
        array=[link.load / link.capacity if link.load else 0 for link in allocation.links],
        cmap=LOAD,
        norm=Normalize(0, 1),
        linewidths=[1.7 if link.paired else 2.2 for link in allocation.links],
        linestyles=[":" if link.lost or link.down else "-" for link in allocation.links],
    )
    axes.add_collection(links)
    figure.colorbar(links, label="load", format=PercentFormatter(1), shrink=0.5, fraction=0.025)
    _mark_bottlenecks(axes, allocation, lanes)
    rims = ["C3" if node.lost else INK for node in allocation.nodes]
    axes.scatter(points[:, 0], points[:, 1], s=34, c="white", edgecolors=rims, lw=0.8, zorder=4)
    if len(points) <= MOST_NAMED:
        _name_nodes(figure, axes, allocation, points, lanes)
    return figure


def _lanes(allocation: AllocationView, points: Floats) -> Floats:
    """The two ends of each link's line. The directions of a duplex link keep to the right."""
    lanes = points[[[link.tail, link.head] for link in allocation.links]]
    along = lanes[:, 1] - lanes[:, 0]
    right = along[:, ::-1] * [1, -1] / np.linalg.norm(along, axis=1, keepdims=True).clip(1e-9)
    paired = np.array([link.paired for link in allocation.links])
    return np.asarray(lanes + (LANE * paired[:, None] * right)[:, None])


def _mark_bottlenecks(axes: Axes, allocation: AllocationView, lanes: Floats) -> None:
    for link, (tail, head) in zip(allocation.links, lanes, strict=True):
        if link.price > 0 or link.at_fault:
            x, y = tail + (0.62 if link.paired else 0.5) * (head - tail)
            heading = math.degrees(math.atan2(*(head - tail)[::-1])) - 90
            marker = (4 if link.shared else 3, 0, heading)
            axes.plot(x, y, marker=marker, ms=7, c=INK, mec="white", mew=0.4, zorder=3)
    if axes.lines:
        refuted = any(link.at_fault for link in allocation.links)
        meaning = "too small for the guarantees" if refuted else "priced bottleneck"
        axes.set_title(f"▶ ◆ {meaning}", loc="right", size="small", color=INK)


def _name_nodes(
    figure: Figure, axes: Axes, allocation: AllocationView, points: Floats, lanes: Floats
) -> None:
    """Put each name on the side of its node where it covers least."""
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    shares = np.linspace(0, 1, 13)[:, None, None]
    along_links = (lanes[:, 0] + shares * (lanes[:, 1] - lanes[:, 0])).reshape(-1, 2)
    ink = axes.transData.transform(along_links)
    centres = axes.transData.transform(points)
    gap = 5 * figure.dpi / 72
    taken = [Bbox([centre - 0.7 * gap, centre + 0.7 * gap]) for centre in centres]

    def covered(box: Bbox) -> int:
        on_links = ((ink > box.min) & (ink < box.max)).all(axis=1).sum()
        return int(100 * box.count_overlaps(taken) + on_links)

    for node, centre in zip(allocation.nodes, centres, strict=True):
        text = axes.text(0, 0, shortened(node.name), size=7.5, ha="center", va="center", zorder=5)
        half = np.array(text.get_window_extent().size) / 2
        middles = [centre + side * (half + gap / math.hypot(*side)) for side in np.array(SIDES)]
        box = min((Bbox([middle - half, middle + half]) for middle in middles), key=covered)
        text.set_position(tuple(axes.transData.inverted().transform(box.min + half)))
        taken.append(box)
