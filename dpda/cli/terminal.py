"""Text and tables for a terminal. Names are always passed as `Text`, never as markup."""

from collections import Counter
from collections.abc import Iterable, Sequence

from rich import box
from rich.table import Column, Table
from rich.text import Text

from coordinator.storage.records import RunState
from node_daemon.model.reports import printable


def plain(text: str, style: str = "") -> Text:
    return Text(printable(text), style)


def table(names: Sequence[str], figures: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    """A table with left-aligned `names` columns and then right-aligned `figures` columns."""
    columns = [Column(plain(name), overflow="fold") for name in names]
    columns += [Column(plain(name), justify="right", no_wrap=True) for name in figures]
    made = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in rows:
        made.add_row(*map(plain, row))
    return made


def figure(value: float | None) -> str:
    return "-" if value is None else f"{value:.6g}"


def progress_line(state: RunState) -> str:
    stages = Counter(node.state for node in state.nodes.values())
    nodes = ", ".join(f"{count} {stage}" for stage, count in stages.most_common())
    line = f"{state.state}: round {max(node.round for node in state.nodes.values())}"
    if state.progress:
        line += f", utility {figure(state.progress.utility)}"
        line += f", bound {figure(state.progress.upper_bound)}"
    return f"{line} (nodes: {nodes})"
