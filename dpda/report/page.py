"""A run's page: `report.html` with its data, and the live page without."""

from pathlib import Path

from coordinator.storage.folder import write_atomically
from dpda.report.parts import PARTS
from dpda.report.run import Run
from dpda.report.single_file import single_file, static

# In the order in which they build on each other.
SCRIPTS = (
    "format",
    "dom",
    "routes",
    "labels",
    "topology",
    "library",
    "charts",
    "measured",
    "table",
    "tables",
    "summary",
    "flow",
    "page",
    "start",
)


def write_report(run: Run, path: Path | None = None) -> Path:
    """Write the run's `report.html`, by default into its folder."""
    path = path or run.folder.report
    write_atomically(path, _page({name: part.read(run) for name, part in PARTS.items()}))
    return path


def live_page() -> bytes:
    """The page with no data, which then asks its server for the parts."""
    return _page(None)


def _page(data: object) -> bytes:
    scripts = (static(f"{name}.js") for name in SCRIPTS)
    return single_file(static("page.html"), static("page.css"), scripts, data)
