"""`dpda report`."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import click

from coordinator.storage.folder import RunFolder
from dpda.errors import InputError
from dpda.report.allocation import Flow
from dpda.report.page import write_report
from dpda.report.run import Run
from dpda.report.spreadsheets import has_hops, write_spreadsheets
from dpda.scenario.faults import count, quote, suggest
from dpda.studies.files import studies_in, write_study_report
from node_daemon.model.reports import printable

DEFAULT_FLOWS = 9
MOST_FLOWS = 36


@click.command("report")
@click.argument("paths", metavar="DIR...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--figures",
    "formats",
    type=click.Choice(["svg", "png"], case_sensitive=False),
    multiple=True,
    help="Also write the figures in this format; may be repeated.",
)
@click.option("--csv", is_flag=True, help="Also write the flows, link loads and forwarding tables.")
@click.option("--flow", "flows", multiple=True, help="A flow for the figures; may be repeated.")
@click.option("--label", "labels", multiple=True, help="A run's name in legends; once for each.")
@click.option("--out", type=click.Path(path_type=Path), help="[default: the run's folder]")
def command(
    paths: tuple[Path, ...],
    formats: tuple[str, ...],
    csv: bool,
    flows: tuple[str, ...],
    labels: tuple[str, ...],
    out: Path | None,
) -> None:
    """Write a run's report.html, and on request its figures and CSV files.

    Given several runs, also plot them on the same axes.
    """
    runs = [_run_in(path) for path in paths]
    labels = _labels(runs, labels)
    _check(runs, csv, flows, out)
    formats, flows = tuple(dict.fromkeys(formats)), tuple(dict.fromkeys(flows))
    for number, run in enumerate(runs, 1):
        folder = run.folder.path
        if out:
            folder = out / f"{number}-{folder.resolve().name}" if len(runs) > 1 else out
        _announce(_files_of(run, folder, formats, csv, flows))
    if len(runs) > 1:
        from dpda.report.figures import write_comparison  # matplotlib is slow to import

        traces = {label: run.trace for label, run in zip(labels, runs, strict=True)}
        shown, unit = _shown(runs[0], flows), runs[0].scenario.unit
        _announce(write_comparison(traces, shown, unit, out or paths[0], formats or ["svg"]))


def _run_in(path: Path) -> Run:
    folder = RunFolder(path)
    if not folder.scenario.is_file():
        raise InputError(f"{path}: not a run folder: it has no {folder.scenario.name}")
    return Run(folder)


def _labels(runs: Sequence[Run], given: tuple[str, ...]) -> tuple[str, ...]:
    """As given, or else whatever first tells the runs apart."""
    if given:
        if not len(given) == len(set(given)) == len(runs):
            raise InputError(f"--label: give a different one for each of {count(len(runs), 'run')}")
        return tuple(map(printable, given))
    choices = (
        tuple(run.result.method if run.result else "no result" for run in runs),
        tuple(run.scenario.name for run in runs),
        tuple(printable(str(run.folder.path)) for run in runs),
    )
    for labels in choices:
        if len(set(labels)) == len(runs):
            return labels
    raise InputError("DIR: the same run is given twice")


def _check(runs: Sequence[Run], csv: bool, flows: Sequence[str], out: Path | None) -> None:
    """Refuse before anything is written."""
    if out and out.exists() and not out.is_dir():
        raise InputError(f"--out: {out} is a file, not a folder")
    if len(flows) > MOST_FLOWS:
        raise InputError(f"--flow: a figure holds at most {MOST_FLOWS} flows")
    for run in runs:
        path, scenario, unit = run.folder.path, run.scenario, runs[0].scenario.unit
        if scenario.unit != unit:
            raise InputError(f"{path}: is in {scenario.unit}, and cannot share axes with {unit}")
        if csv and not (run.result and run.result.links):
            raise InputError(f"--csv: {path} has no allocation to write")
        known = {flow.name for flow in scenario.flows}
        for name in flows:
            if name not in known:
                raise InputError(
                    f"--flow: {path} has no flow {quote(name)}{suggest(name, sorted(known))}"
                )


def _files_of(
    run: Run, folder: Path, formats: Sequence[str], csv: bool, flows: Sequence[str]
) -> Iterator[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    yield write_report(run, folder / run.folder.report.name)
    for study in studies_in(run.folder):
        yield from write_study_report(study, run.folder, folder)
    if csv and run.result:
        yield from write_spreadsheets(run.scenario, run.result, folder)
        if not has_hops(run.result):
            note = "no forwarding.csv, as the run had --no-hops: splits.csv has the nodes' tables"
            click.echo(note, err=True)
    if formats:
        from dpda.report.figures import write_figures

        yield from write_figures(run.allocation, run.trace, _shown(run, flows), folder, formats)


def _shown(run: Run, names: Sequence[str]) -> list[Flow]:
    """The flows named, or else the first few, preferring those that were traced."""
    flows = {flow.name: flow for flow in run.allocation.flows}
    names = names or sorted(flows, key=lambda name: name not in run.trace.rates)[:DEFAULT_FLOWS]
    return [flows[name] for name in names]


def _announce(paths: Iterable[Path]) -> None:
    for path in paths:
        click.echo(printable(str(path)))
