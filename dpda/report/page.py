"""The page as one file: markup, style, scripts, the plotting library and, in a report, the data.

Users' text reaches the page only as JSON, and the scripts write it only as text. Behind that, the
page's own policy lets no other script run and no request leave.
"""

import base64
import gzip
import hashlib
from functools import cache
from importlib.resources import files
from pathlib import Path
from string import Template

import msgspec

from coordinator.folder import write_atomically
from dpda.report.parts import PARTS
from dpda.report.run import Run

# In the order in which they build on each other.
SCRIPTS = (
    "format",
    "dom",
    "routes",
    "labels",
    "topology",
    "library",
    "charts",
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
    data = msgspec.json.encode({name: part.read(run) for name, part in PARTS.items()})
    # With no "<", nothing in the data can end its element or open a comment.
    write_atomically(path, _page(data.decode().replace("<", r"\u003c"), connect="'none'"))
    return path


def live_page() -> bytes:
    """The page with no data, which then asks its server for the parts."""
    return _page("null", connect="'self'")


def _page(data: str, connect: str) -> bytes:
    script = '"use strict";\n' + "\n".join(_static(f"{name}.js") for name in SCRIPTS)
    library, library_hash = _plotly()
    policy = (
        f"default-src 'none'; script-src {_hash(script.encode())} {library_hash}; "
        f"style-src 'unsafe-inline'; img-src data:; connect-src {connect}; "
        "base-uri 'none'; form-action 'none'"
    )
    return (
        Template(_static("page.html"))
        .substitute(
            policy=policy, style=_static("page.css"), data=data, library=library, script=script
        )
        .encode()
    )


def _static(name: str) -> str:
    return (files("dpda.report") / "static" / name).read_text(encoding="utf-8")


@cache
def _plotly() -> tuple[str, str]:
    """plotly.js, packed to under half its size for the browser to unpack, and its hash."""
    source = (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    return base64.b64encode(gzip.compress(source, 3, mtime=0)).decode(), _hash(source)


def _hash(script: bytes) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script).digest()).decode()}'"
