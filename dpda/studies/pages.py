"""The studies' pages: single files, built from the pieces of a run's report."""

from functools import partial
from string import Template

from coordinator.storage.folder import RunFolder
from dpda.report.layout import positions
from dpda.report.single_file import single_file, static
from dpda.scenario import load
from dpda.studies.records import Replay, TimedReplay, WhatIf
from dpda.studies.wording import replay_sentences, whatif_sentences

SHARED_SCRIPTS = ("format", "dom", "table", "tables")


def replay_page(replay: Replay) -> bytes:
    data = {"study": replay.to_dict(), "sentences": replay_sentences(replay)}
    return _page(
        "timed" if isinstance(replay, TimedReplay) else "replay", ("library", "charts"), data
    )


def whatif_page(study: WhatIf, folder: RunFolder) -> bytes:
    scenario = load(folder.scenario)
    nodes = [{"name": name, "x": x, "y": y} for name, (x, y) in positions(scenario).items()]
    links = [
        {"ends": (link.tail, link.head), "up": link.is_up, "groups": link.groups}
        for link in scenario.links
    ]
    data = {"study": study, "sentences": whatif_sentences(study), "nodes": nodes, "links": links}
    return _page("whatif", ("labels",), data)


def _page(name: str, scripts: tuple[str, ...], data: object) -> bytes:
    own = partial(static, package="dpda.studies")
    markup = Template(own("study.html")).safe_substitute(cards=own(f"{name}.html"))
    sources = [static(f"{script}.js") for script in SHARED_SCRIPTS + scripts]
    sources += [own("study.js"), own(f"{name}.js")]
    style = static("page.css") + own("study.css")
    return single_file(markup, style, sources, data, charts="charts" in scripts)
