"""A page as one file: markup, style, scripts, the plotting library and the data.

Users' text reaches the page only as JSON, and the scripts write it only as text. Behind that, the
page's own policy lets no other script run and no request leave.
"""

import base64
import gzip
import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from string import Template

import msgspec


def single_file(
    markup: str, style: str, scripts: Iterable[str], data: object, charts: bool = True
) -> bytes:
    """`markup` is a template. Only a page with no data may ask its own server for some."""
    script = "\n".join(['"use strict";', *scripts])
    library, library_hash = _plotly() if charts else ("", "")
    connect = "'self'" if data is None else "'none'"
    policy = (
        f"default-src 'none'; script-src {_hash(script.encode())} {library_hash}; "
        f"style-src 'unsafe-inline'; img-src data:; connect-src {connect}; "
        "base-uri 'none'; form-action 'none'"
    )
    # With no "<", nothing in the data can end its element or open a comment.
    encoded = msgspec.json.encode(data).decode().replace("<", r"\u003c")
    parts = {"policy": policy, "style": style, "data": encoded, "library": library}
    return Template(markup).substitute(parts, script=script).encode()


def static(name: str, package: str = "dpda.report") -> str:
    return (files(package) / "static" / name).read_text(encoding="utf-8")


@cache
def _plotly() -> tuple[str, str]:
    """plotly.js, packed to under half its size for the browser to unpack, and its hash."""
    source = (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    return base64.b64encode(gzip.compress(source, 3, mtime=0)).decode(), _hash(source)


def _hash(script: bytes) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script).digest()).decode()}'"
