"""The studies' pages: single files, built from the pieces of a run's report."""

from importlib.resources import files
from string import Template

import msgspec

from coordinator.folder import RunFolder
from dpda.report.layout import positions
from dpda.report.page import _hash, _plotly, _static
from dpda.scenario import load
from dpda.studies.records import Replay, WhatIf
from dpda.studies.wording import replay_sentences, whatif_sentences

SHARED_SCRIPTS = ("format", "dom", "table", "tables")


def replay_page(replay: Replay) -> bytes:
    data = {"study": replay, "sentences": replay_sentences(replay)}
    return _page("replay", ("library", "charts"), data)


def whatif_page(study: WhatIf, folder: RunFolder) -> bytes:
    scenario = load(folder.scenario)
    nodes = [{"name": name, "x": x, "y": y} for name, (x, y) in positions(scenario).items()]
    links = [{"ends": (link.tail, link.head), "up": link.is_up} for link in scenario.links]
    data = {"study": study, "sentences": whatif_sentences(study), "nodes": nodes, "links": links}
    return _page("whatif", ("labels",), data)


def _page(name: str, scripts: tuple[str, ...], data: object) -> bytes:
    shared = [_static(f"{script}.js") for script in SHARED_SCRIPTS + scripts]
    script = "\n".join(['"use strict";', *shared, _own("study.js"), _own(f"{name}.js")])
    library, library_hash = _plotly() if "charts" in scripts else ("", "")
    page = Template(_own("study.html")).substitute(
        policy=f"default-src 'none'; script-src {_hash(script.encode())} {library_hash}; "
        "style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'",
        style=_static("page.css") + _own("study.css"),
        cards=_own(f"{name}.html"),
        # With no "<", nothing in the data can end its element or open a comment.
        data=msgspec.json.encode(data).decode().replace("<", r"\u003c"),
        library=library,
        script=script,
    )
    return page.encode()


def _own(name: str) -> str:
    return (files("dpda.studies") / "static" / name).read_text(encoding="utf-8")
