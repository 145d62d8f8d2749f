"""A study's files: its record, its table as CSV, and its page."""

import contextlib
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import msgspec

from coordinator.storage.folder import RunFolder, write_atomically
from coordinator.storage.result import Changed
from dpda.report.spreadsheets import Cell, Rows, write_csv
from dpda.studies.pages import replay_page, whatif_page
from dpda.studies.records import RATES_FILE, RateInForce, Replay, Sample, TimedReplay, WhatIf
from node_daemon.model.reports import printable

CHANGES = Changed.__struct_fields__


def store(study: Replay | WhatIf, folder: RunFolder) -> None:
    write_atomically(folder.path / f"{study.stem}.json", study.to_json().encode())
    if isinstance(study, TimedReplay):
        write_atomically(folder.path / RATES_FILE, msgspec.json.Encoder().encode_lines(study.rates))


def append_rates(rates: Sequence[RateInForce], folder: RunFolder) -> None:
    """A full disk loses nothing yet, since `store` writes them all again."""
    if rates:
        with contextlib.suppress(OSError), (folder.path / RATES_FILE).open("ab") as file:
            file.write(msgspec.json.Encoder().encode_lines(rates))


def conclude(study: Replay | WhatIf, folder: RunFolder, report: bool) -> None:
    """Store the record. After that, a table or a page that cannot be written is only a warning."""
    store(study, folder)
    if report:
        try:
            write_study_report(study, folder, folder.path)
        except Exception as error:
            cause = printable(f"{type(error).__name__}: {error}")
            print(f"warning: cannot write the {study.stem}'s report: {cause}", file=sys.stderr)


def studies_in(folder: RunFolder) -> Iterator[Replay | WhatIf]:
    for kind in (Replay, WhatIf):
        if (folder.path / f"{kind.stem}.json").exists():
            yield kind.load(folder.path)


def write_study_report(study: Replay | WhatIf, folder: RunFolder, out: Path) -> list[Path]:
    table, page = out / f"{study.stem}.csv", out / f"{study.stem}.html"
    if isinstance(study, Replay):
        rows = _sample_rows(study) if isinstance(study, TimedReplay) else _replay_rows(study)
        write_csv(table, rows)
        write_atomically(page, replay_page(study))
    else:
        write_csv(table, _whatif_rows(study))
        write_atomically(page, whatif_page(study, folder))
    return [page, table]


def _replay_rows(replay: Replay) -> Rows:
    outcome = "status", "utility", "upper_bound", "flows"
    effort = "rounds", "first_allocation_rounds", "seconds"
    yield "step", "name", *outcome, "stranded_flows", *CHANGES, *effort
    for number, step in enumerate(replay.steps):
        yield (
            number,
            step.name,
            *(getattr(step, name) for name in outcome),
            len(step.stranded_flows),
            *_changes(step.changed),
            *(getattr(step, name) for name in effort),
        )


def _sample_rows(replay: TimedReplay) -> Rows:
    yield Sample.__struct_fields__
    yield from map(msgspec.structs.astuple, replay.samples)


def _whatif_rows(study: WhatIf) -> Rows:
    outcome = "status", "utility", "upper_bound", "loss"
    failed = ("from", "to") if study.failing == "link" else (study.failing,)
    yield "rank", *failed, *outcome, "share_lost", "stranded_flows", *CHANGES, "rounds"
    for rank, failure in enumerate(study.failures, 1):
        yield (
            rank,
            *(failure.link or [failure.label]),
            *(getattr(failure, name) for name in outcome),
            study.share_lost(failure),
            len(failure.stranded_flows),
            *_changes(failure.changed),
            failure.rounds,
        )


def _changes(changed: Changed | None) -> list[Cell]:
    return [getattr(changed, name) if changed else None for name in CHANGES]
