"""What a replay and a what-if study look like in a terminal."""

import click
from rich.console import Console
from rich.table import Table

from coordinator.storage.folder import RunFolder
from dpda.cli.terminal import figure, plain, table
from dpda.studies.records import FailureResult, Replay, StepResult, TimedReplay, WhatIf
from dpda.studies.wording import replay_sentences, whatif_sentences

ROWS = 50  # of a closing table; the rest is in the CSV file


def show_study(study: Replay | WhatIf, folder: RunFolder | None, as_json: bool) -> None:
    if as_json:
        click.echo(study.to_json().encode(), nl=False)
        return
    if isinstance(study, Replay):
        rows, shown, sentences = len(study.steps), _step_table(study), replay_sentences(study)
    else:
        rows, shown, sentences = len(study.failures), _failure_table(study), whatif_sentences(study)
    console = Console(highlight=False)
    if rows:
        console.print(shown)
        if rows > ROWS:
            console.print(f"and {rows - ROWS:,} more, in {study.stem}.csv")
        console.print()
    style = "bold green" if exit_status(study) == 0 else "bold yellow"
    heading = f"{study.name}: {study.stem} {study.status} ({study.method}, {study.routing})"
    console.print(plain(heading, style), soft_wrap=True)
    if folder:
        sentences.append(
            f"Report: {folder.path / study.stem}.html, and {study.stem}.csv beside it."
        )
    for sentence in sentences:
        console.print(plain(sentence), soft_wrap=True)


def exit_status(study: Replay | WhatIf) -> int:
    """A failure that breaks the guarantees is a finding, where a step that does is a fault."""
    if isinstance(study, Replay):
        sound = all(step.status == "converged" for step in study.steps)
        sound &= not (isinstance(study, TimedReplay) and study.setbacks)
    else:
        answered = all(failure.status in ("converged", "infeasible") for failure in study.failures)
        sound = answered and study.intact_status == "converged"
    return 0 if sound and study.status == "finished" else 3


def _step_table(replay: Replay) -> Table:
    rows = [
        (step.name, _utility(step), figure(step.upper_bound), str(step.rounds), *_flows(step))
        for step in replay.steps[:ROWS]
    ]
    return table(["step"], ["utility", "bound", "rounds", "raised", "lowered", "stranded"], rows)


def _failure_table(study: WhatIf) -> Table:
    rows = [
        (failure.label, _utility(failure), _loss(study, failure), *_flows(failure))
        for failure in study.failures[:ROWS]
    ]
    return table([study.failing], ["utility", "loss", "raised", "lowered", "stranded"], rows)


def _utility(outcome: StepResult | FailureResult) -> str:
    return outcome.status if outcome.utility is None else figure(outcome.utility)


def _loss(study: WhatIf, failure: FailureResult) -> str:
    share = study.share_lost(failure)
    return figure(failure.loss) if share is None else f"{share:.1%}"


def _flows(outcome: StepResult | FailureResult) -> tuple[str, ...]:
    changed = outcome.changed
    moved = (str(changed.raised), str(changed.lowered)) if changed else ("-", "-")
    return *moved, str(len(outcome.stranded_flows))
